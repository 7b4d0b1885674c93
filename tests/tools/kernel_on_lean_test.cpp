// The kernel on what a real Lean compiles. The sources are in lean/.
#include <gtest/gtest.h>

#include <string>

#include "tests/tools/lean_sandbox.h"

namespace leantwin::cli {
namespace {

class KernelOnLean : public LeanSandbox {
 protected:
  void compile_source(const std::string& stem) const {
    const std::string file = stem + ".lean";
    expect("cp '" LEANTWIN_SOURCE_DIR "/tests/tools/lean/" + file + "' . && lean " + file + " -o " +
               stem + ".olean",
           0);
  }
};

TEST_F(KernelOnLean, AcceptsEachSpellingOfABlockAsCompiledAndAsExported) {
  compile_source("Spellings");
  expect("leantwin check Spellings.olean", 0);
  expect("leantwin convert Spellings.olean -o export.ndjson && ! grep -q '\"mdata\"' export.ndjson",
         0);
  expect("leantwin check export.ndjson", 0);
}

}  // namespace
}  // namespace leantwin::cli
