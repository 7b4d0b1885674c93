// Levels are compared by evaluating them, which neither checker does.
#pragma once

#include <cstddef>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz::gen {

// Thrown when a case cannot be finished. The generator then starts another.
struct Abandon {};

// Each holds under every assignment.
bool level_leq(Level left, Level right);
bool level_equiv(Level left, Level right);
bool always_zero(Level level);
bool never_zero(Level level);

// On how many assignments of 0 and 1 the two agree.
std::size_t small_agreements(Level left, Level right);

// Whether it has no `imax` over a parameter, so that Lean's incomplete comparison is enough.
bool is_plain(Level level);

// The same level, with the `max` and `imax` that plainly do nothing left out.
Level simplified(TermStore& terms, Level level);
// The same, in each constant of the term.
Expr with_simplified_levels(TermStore& terms, Expr term);

// A constant's type at these levels, spelled as Lean spells it. That decides which of the
// occurrences in a container's constructors are one.
Expr type_as_lean_spells_it(TermStore& terms, const Signature& signature, Levels levels);

}  // namespace leantwin::fuzz::gen
