// A sandbox for the tests that need a real Lean. They are skipped where there is none.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>

#include "tests/tools/sandbox.h"

namespace leantwin::cli {

// In its commands $LEAN_PREFIX is the toolchain, and LEAN_PATH has the sandbox and Lean's modules.
class LeanSandbox : public Sandbox {
 protected:
  void SetUp() override {
    Sandbox::SetUp();
    const Ran prefix = sh("lean --print-prefix");
    if (prefix.status != 0) GTEST_SKIP() << "no lean on the path";
    prefix_ = prefix.out.substr(0, prefix.out.find('\n'));
    set_variable("LEAN_PREFIX", prefix_);
    set_variable("LEAN_PATH", path(".") + ":" + prefix_ + "/lib/lean");
  }

  [[nodiscard]] const std::string& lean_prefix() const { return prefix_; }

  // Writes `stem`.lean and compiles it to `stem`.olean. Lean must accept it.
  void compile(const std::string& stem, std::string_view source) const {
    write(stem + ".lean", source);
    expect("lean " + stem + ".lean -o " + stem + ".olean", 0);
  }

 private:
  std::string prefix_;
};

}  // namespace leantwin::cli
