// What `diff`, `audit` and `reduce` share: the options that choose checkers, and a file made ready
// for them.
#pragma once

#include <string>
#include <vector>

#include "fuzz/inputs/inputs.h"
#include "fuzz/targets/diff.h"
#include "tools/cli/option.h"
#include "tools/cli/target_options.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {

struct LoadedInput {
  fuzz::Document document{};
  std::size_t dropped_imports = 0;
  std::optional<std::string> original{};  // a plain export of just these declarations
};

// Keeps what `only` names, if it names any, and the imports that are needed. Throws InputError.
LoadedInput load_input(TermStore& terms, const std::string& input, const fuzz::InputOptions& read,
                       const std::vector<std::string>& only);

struct DiffSettings {
  fuzz::CompareOptions checkers{};
  fuzz::InputOptions read{};
  std::vector<std::string> only{};
  TargetOptions against{std::chrono::minutes(10)};
  unsigned jobs = 1;

  void add_options(std::vector<Option>& options);

  // Call it once the options are set. Throws CannotRun.
  void prepare();

  // "kernel", or the name of each target.
  [[nodiscard]] std::vector<std::string> labels() const;
  [[nodiscard]] fuzz::DiffOptions for_input(const LoadedInput& input, StatusLine& status) const;

  fuzz::Targets targets{};
};

}  // namespace leantwin::cli
