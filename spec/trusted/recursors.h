// The recursors of a checked block, and their iota equations. Nothing here has been typed yet.
#pragma once

#include <vector>

#include "spec/trusted/inductive.h"

namespace leantwin::spec {

// λ params motives minors fields. rec params motives minors i⃗ (c fields) ≡ minor fields hypotheses
struct VRule {
  Symbol constructor{};
  std::uint32_t num_params = 0;  // the constructor's own
  std::uint32_t num_fields = 0;
  VDefEq equation{};
  EquationId id{};  // once it has entered
};

// ∀ params motives minors indices (t : subject … indices), motive indices t
// If it eliminates into any sort, that is its first level parameter.
struct VRecursor {
  Symbol name{};
  Symbol subject{};
  std::uint32_t uvars = 0;
  VExpr type{};
  std::uint32_t num_params = 0;
  std::uint32_t num_motives = 0;
  std::uint32_t num_minors = 0;
  std::uint32_t num_indices = 0;
  std::vector<VRule> rules{};
};

std::vector<VRecursor> derive_recursors(Terms& terms, Prover& namer, const Block& block,
                                        bool is_large);

// For a type with one constructor: the recursor on that type alone, with no hypotheses. Projections
// are made of it. It reaches every sort unless the type is a proposition at every level. That is
// sound because each field's level is then at most the type's: where that is zero, all are proofs.
VRecursor derive_cases(Terms& terms, Prover& namer, const Block& block, std::uint32_t member);

}  // namespace leantwin::spec
