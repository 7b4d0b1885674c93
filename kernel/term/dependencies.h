#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin {

// `T` for the name `T.rec_1`, which a block may declare without stating it.
std::optional<Name> nested_recursor_owner(Name name);

// All that a literal may stand for (S09), in any version of Lean; nothing for another kind of term.
// Some of these may not exist.
std::span<const std::string_view> literal_mentions(ExprKind kind);

// The names that a declaration mentions, its own included, and those that it needs without naming
// them: a projection's structure (P13), what its literals mention, and for a quotient record `Eq`
// and the records before it (Q08).
std::vector<Name> dependencies(TermStore& terms, const Declaration& declaration);

// The constants of declarations that were rejected, or skipped for depending on one that was.
class Failures {
 public:
  explicit Failures(TermStore& terms) : terms_(terms) {}

  // `is_taken` tells the names that belong to an earlier declaration, which stay good.
  void add(const Declaration& declaration, const std::function<bool(Name)>& is_taken);
  [[nodiscard]] bool contains(Name name) const;
  [[nodiscard]] std::optional<Name> needed_by(const Declaration& declaration) const;

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  void truncate(std::size_t size);

 private:
  TermStore& terms_;
  std::unordered_set<Name> names_;
  std::vector<Name> order_;
};

}  // namespace leantwin
