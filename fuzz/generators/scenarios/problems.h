// Declarations that are well typed just if two terms are convertible.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

struct Pair {
  Expr left;
  Expr right;
  Expr type;  // of the left
};

// Both sides at the same place in a larger term.
Pair in_context(Draft& draft, Pair pair, std::size_t layers);

// The same, or where the sides are compared only on the way to another answer: as operands, as the
// indices of a K-redex, or beside an argument that is ignored. It keeps each side as it is.
Pair layered(Draft& draft, Pair pair, std::size_t layers);

// Puts the pair in a context, sends each side through its own conversions, and declares it.
void pose(Draft& draft, Pair pair);

// The same for a convertible pair, or for a near miss of it if `different_subterm` or
// `wrong_variable` is planned. The miss may follow the pair itself, on warm caches.
void pose_or_miss(Draft& draft, Pair pair);

// As `pose`, for terms that must not be taken apart, such as large numerals.
void pose_intact(Draft& draft, Pair pair);

// Declares a term of one type at the other.
void pose_types(Draft& draft, Expr left, Expr right);

// `Eq.refl`, at the type of the equation.
Typed by_reflexivity(Draft& draft, Pair pair);

}  // namespace leantwin::fuzz::gen
