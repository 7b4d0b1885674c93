// Regression cases on disk, and the verdicts that they expect.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/io/options.h"
#include "kernel/io/twin/expectation.h"

namespace leantwin::fuzz {

enum class CaseFormat : bool { twin, ndjson };

struct CorpusCase {
  std::string path;
  std::string name;  // below the folder that was searched, with no extension
  CaseFormat format;
  // From its `#expect`, or else from a folder called good, accept, bad, reject or either. One
  // that comes from a folder names no declaration and no reason.
  std::optional<io::Expectation> expectation;
  std::string trouble{};            // why it has none
  std::vector<std::string> tags{};  // what it rests on, from a line `-- tags: a b`
};

// The cases at or below `root`, in order of name. A file or folder whose name begins with `_` or a
// dot is not one. Throws std::system_error.
std::vector<CorpusCase> find_cases(const std::string& root, const io::InputLimits& limits = {});

// As "reject bad value-mismatch", or only "reject".
std::string expected_text(const CorpusCase& corpus_case);

}  // namespace leantwin::fuzz
