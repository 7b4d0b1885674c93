// The edges of conversion: where data is computed from a proof, a term reduces under one proof and
// sticks under an equal one, and Lean's algorithm is not transitive (D02).
#pragma once

#include <array>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// The first link equals the second by proof irrelevance, and that reduces to the third.
struct Chain {
  std::array<Expr, 3> links{};
  Expr type{};
  Expr proof{};   // on which the second computes
  Expr hidden{};  // the equal one on which the first sticks
};

enum class Hidden : std::uint8_t { constant, variable };

// It needs no level parameter, and mostly no axiom.
Chain some_chain(Draft& draft, Hidden hidden = Hidden::constant);

// A new definition, which seldom has other hints than these.
Expr defined_with(Draft& draft, Typed typed, Hints hints);

// A term that reduces to `result` if `proof` reduces to a constructor, or K applies to it.
Expr behind_proof(Draft& draft, Expr proof, Typed result);

// The twist. It puts a few spots behind a gate that opens for one proof, which becomes a parameter
// of all that depends on it, and gives the last declarations an equal proof that keeps it shut.
void add_gates(Draft& draft);

}  // namespace leantwin::fuzz::gen
