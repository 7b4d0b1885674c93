#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "tests/kernel/io/transcript.h"

namespace leantwin::io {

inline const std::string kExportHeader =
    R"({"meta":{"exporter":{"name":"leantwin","version":"3.1.0"},"format":{"version":"3.1.0"},)"
    R"("lean":{"githash":"","version":"4.29.1"}}})"
    "\n";

// Every kind of record, as the writer writes it. Only its form is right.
inline const std::string kEveryRecord = kExportHeader + R"({"in":1,"str":{"pre":0,"str":"α𝔸"}}
{"in":2,"str":{"pre":0,"str":"u"}}
{"il":1,"param":2}
{"il":2,"succ":1}
{"il":3,"max":[2,0]}
{"il":4,"imax":[3,1]}
{"ie":0,"sort":4}
{"axiom":{"isUnsafe":true,"levelParams":[2],"name":1,"type":0}}
{"in":3,"num":{"i":18446744073709551615,"pre":1}}
{"in":4,"str":{"pre":0,"str":"x"}}
{"const":{"name":1,"us":[1,0]},"ie":1}
{"bvar":0,"ie":2}
{"app":{"arg":2,"fn":1},"ie":3}
{"forallE":{"binderInfo":"instImplicit","body":3,"name":4,"type":0},"ie":4}
{"in":5,"str":{"pre":4,"str":"q\"\\"}}
{"ie":5,"natVal":"18446744073709551616"}
{"ie":6,"strVal":"a\n\r\u0009\u0000{é"}
{"ie":7,"proj":{"idx":4294967295,"struct":6,"typeName":1}}
{"ie":8,"letE":{"body":7,"name":4,"nondep":false,"type":0,"value":5}}
{"ie":9,"lam":{"binderInfo":"strictImplicit","body":8,"name":5,"type":1}}
{"def":{"all":[3],"hints":{"regular":7},"levelParams":[],"name":3,"safety":"safe","type":4,"value":9}}
{"def":{"all":[3,4],"hints":"abbrev","levelParams":[2],"name":4,"safety":"partial","type":4,"value":9}}
{"thm":{"all":[5],"levelParams":[2],"name":5,"type":0,"value":1}}
{"opaque":{"all":[2],"isUnsafe":false,"levelParams":[],"name":2,"type":0,"value":1}}
{"quot":{"kind":"lift","levelParams":[2],"name":1,"type":4}}
{"inductive":{"ctors":[{"cidx":1,"induct":1,"isUnsafe":false,"levelParams":[],"name":3,"numFields":2,"numParams":3,"type":4}],"recs":[{"all":[1],"isUnsafe":false,"k":true,"levelParams":[2],"name":4,"numIndices":4,"numMinors":5,"numMotives":6,"numParams":7,"rules":[{"ctor":3,"nfields":8,"rhs":9}],"type":4}],"types":[{"all":[1],"ctors":[3],"hasEta":false,"isK":true,"isRec":true,"isReflexive":false,"isUnsafe":false,"levelParams":[],"name":1,"numIndices":9,"numNested":10,"numParams":11,"type":0}]}}
)";

inline const std::string kSharedLean = LEANTWIN_SOURCE_DIR "/../shared/lean";

inline std::string with_replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

// The export of what is read, or the error.
inline std::string outcome_of(const SourceOpener& open) {
  try {
    TermStore terms;
    return to_ndjson(read_all(*open(terms)));
  } catch (const InputError& error) {
    return describe_error(error);
  }
}

inline std::string outcome_of_bytes(const std::string& bytes, const std::string& path = "in",
                                    const ReadOptions& options = {}) {
  return outcome_of([&](TermStore& terms) { return open_bytes(terms, bytes, path, options); });
}

inline std::string outcome_of_input(const std::string& input, const ReadOptions& options = {}) {
  return outcome_of([&](TermStore& terms) { return open_input(terms, input, options); });
}

inline testing::AssertionResult says(const std::string& outcome, std::string_view start,
                                     std::string_view cause) {
  if (outcome.starts_with(start) && outcome.find(cause) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << start << " ... " << cause << " is not in: " << outcome;
}

inline std::string contents_of(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

class InputFolder {
 public:
  InputFolder() : path_(testing::TempDir() + "leantwin é XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("no temporary folder");
  }
  ~InputFolder() { std::filesystem::remove_all(path_); }
  InputFolder(const InputFolder&) = delete;
  InputFolder& operator=(const InputFolder&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }

  std::string put(const std::string& name, const std::string& bytes) {
    const std::filesystem::path file = path_ + "/" + name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
  }

 private:
  std::string path_;
};

}  // namespace leantwin::io
