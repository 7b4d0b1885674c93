#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/term/name.h"

namespace leantwin::io::olean {

// The folders in which the module `A.B` is the file `A/B.olean`. The first that has it counts.
class SearchPath {
 public:
  // `folders`, then those of LEAN_PATH.
  explicit SearchPath(std::vector<std::string> folders);

  // Adds the folder of `file`; and for the imports of `lib/A/B.olean` that begin with `A`, `lib`.
  void add_beside(const std::string& file);

  // Nothing also for a name that no file can have, such as one with a component "..".
  [[nodiscard]] std::optional<std::string> find(Name module) const;

  // The files of the module that `dotted` spells and of all below it, in order of name.
  [[nodiscard]] std::vector<std::string> find_covered(std::string_view dotted) const;

  // For a message that a module is missing.
  [[nodiscard]] std::string describe() const;

 private:
  std::vector<std::string> folders_;
  std::vector<std::string> enclosing_;
};

// Every `.olean` file below `folder`, in order of name.
std::vector<std::string> modules_in(const std::string& folder);

}  // namespace leantwin::io::olean
