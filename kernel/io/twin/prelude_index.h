#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io::twin {

// The prelude's declarations, by position and by name, for importing a part of them.
class PreludeIndex {
 public:
  using Subset = std::vector<bool>;  // by position

  PreludeIndex(TermStore& terms, std::vector<Declaration> declarations);

  [[nodiscard]] std::span<const Declaration> declarations() const { return declarations_; }
  [[nodiscard]] std::optional<std::size_t> position_of(Name name) const;
  // The earlier declarations that one needs directly.
  [[nodiscard]] std::vector<std::size_t> needs_of(std::size_t position) const;
  [[nodiscard]] Subset with_needs(Subset subset) const;

 private:
  TermStore& terms_;
  std::vector<Declaration> declarations_;
  std::unordered_map<Name, std::size_t> positions_;
};

// An import of the prelude, and the declarations of a file that it stands for.
struct PreludeImport {
  std::vector<bool> replaced{};  // by position in the file
  bool is_whole = false;
  std::vector<Name> only{};  // if it is not whole; empty if nothing is imported
};

PreludeImport find_prelude(TermStore& terms, std::span<const Declaration> declarations);

}  // namespace leantwin::io::twin
