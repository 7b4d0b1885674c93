// What counts as a proof of `False`, whoever accepts it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fuzz/support/selection.h"

namespace leantwin::fuzz {

// Whether it gives a safe constant a value, at a type that is a proposition with no constructor.
// `index` is that of `all`.
bool states_false(const Declaration& declaration, std::span<const Declaration> all,
                  const DependencyIndex& index);

// Judges declarations that stand on `base`, which must outlive this.
class FalseProofs {
 public:
  FalseProofs(TermStore& terms, std::span<const Declaration> base);

  // If the last of `own` states `False`: the axioms that it rests on, with all that their
  // statements need. Blocks come bare.
  [[nodiscard]] std::optional<std::vector<Declaration>> assumptions(
      std::span<const Declaration> own) const;

  // Whether it states `False`, with no axiom under it and none beside it.
  [[nodiscard]] bool is_closed(std::span<const Declaration> own) const;

 private:
  TermStore& terms_;
  std::span<const Declaration> base_;
  DependencyIndex index_;
};

}  // namespace leantwin::fuzz
