// Which declarations of a list some names need.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

// The names on which its verdict can depend: those that it needs, and its own, which may be taken.
std::vector<Name> names_involved(TermStore& terms, const Declaration& declaration);

// The list must outlive the index. Queries may intern names, but the index keeps none of them.
class DependencyIndex {
 public:
  DependencyIndex(TermStore& terms, std::span<const Declaration> declarations);

  // The positions of the declarations that state or derive a name: several, if it is repeated.
  [[nodiscard]] std::span<const std::size_t> declaring(Name name) const;

  // In order: the declarations at `roots`, and the earlier ones that they need, however indirectly.
  [[nodiscard]] std::vector<std::size_t> closure(std::vector<std::size_t> roots) const;

  // The same, from all that declare one of `names`. A name that none declares is ignored.
  [[nodiscard]] std::vector<std::size_t> closure(std::span<const Name> names) const;

  // The closure of `positions` and, if that has a quotient record, of all of them: they are one
  // declaration to Lean, and some checkers count on getting them together.
  [[nodiscard]] std::vector<std::size_t> with_whole_quotient(
      std::vector<std::size_t> positions) const;

 private:
  TermStore& terms_;
  std::span<const Declaration> declarations_;
  // The declaration that makes string literals stand for `String.mk` though a `String.ofList`
  // follows.
  std::optional<std::size_t> early_literal_;
  std::unordered_map<Name, std::vector<std::size_t>> positions_;
};

// Leaves out what is unsafe or partial, as lean4export does, unless the verdict on a safe
// declaration depends on it.
std::vector<Declaration> without_unsafe(std::vector<Declaration> declarations);

// The last of them, after the earlier ones that it needs.
std::vector<Declaration> needed_by_last(TermStore& terms, std::span<const Declaration> all);

std::vector<Declaration> pick(std::span<const Declaration> declarations,
                              std::span<const std::size_t> positions);

}  // namespace leantwin::fuzz
