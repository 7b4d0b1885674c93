#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/io/options.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

// The folders in which the module `A.B` is the file `A/B.olean`. The first that has it counts.
class SearchPath {
 public:
  // The options' folders, those of LEAN_PATH, those beside a file, and the options' fallback.
  explicit SearchPath(const ReadOptions& options);

  // Adds the folder of `file`; and for the imports of `lib/A/B.olean` that begin with `A`, `lib`.
  void add_beside(const std::string& file);

  // Nothing also for a name that no file can have, such as one with a component "..".
  [[nodiscard]] std::optional<std::string> find(Name module) const;

  // The files of the module that `dotted` spells and of all below it, in order of name.
  [[nodiscard]] std::vector<std::string> find_covered(std::string_view dotted) const;

  // The module that `file` is in the first folder that has it.
  [[nodiscard]] Name name_of(TermStore& terms, const std::string& file) const;

  // For a message that a module is missing.
  [[nodiscard]] std::string describe() const;

 private:
  std::vector<std::string> folders_;
  std::vector<std::string> beside_;
  std::vector<std::string> enclosing_;
  std::vector<std::string> fallback_;
};

// Every `.olean` file below `folder`, in order of name.
std::vector<std::string> modules_in(const std::string& folder);

}  // namespace leantwin::io::olean
