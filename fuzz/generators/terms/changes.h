// Changes at one place inside a well-typed term.
#pragma once

#include <functional>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// sites.cpp
// Applies `change` to a random subterm, with the variables above it in scope. Where it gives null,
// the terms around that one are tried in turn. Null if all fail.
Expr changed_inside(Draft& draft, Expr term, const std::function<Expr(Expr)>& change);

// expansions.cpp
// A convertible term, by `count` steps of conversion at random places and in either direction.
Expr converted(Draft& draft, Expr term, std::size_t count);
Expr converted_at_root(Draft& draft, Expr term);
// Single steps at the root. The last two may fail.
Expr beta_expanded(Draft& draft, Typed site);
Expr let_expanded(Draft& draft, Typed site);
Expr annotated(Draft& draft, Typed site);
Expr function_expanded(Draft& draft, Typed site);
Expr other_levels(Draft& draft, Typed site);
// Reduced at the head, then within its arguments and binders, to this depth.
Expr normalised(Draft& draft, Expr term, int depth);

// differences.cpp
// A term of the same type that most likely is not convertible with it.
Expr differing(Draft& draft, Expr term);
// With one variable in place of another of its type. May fail.
Expr with_other_variable(Draft& draft, Expr term);
// With a subterm of the wrong type, or a type that is none. May fail.
Expr mistyped(Draft& draft, Expr term);
// The term inside an ill-typed one, which has its type if that is inferred without checking.
Expr with_junk(Draft& draft, Expr term);
// The same around any subterm.
Expr with_junk_inside(Draft& draft, Expr term);

}  // namespace leantwin::fuzz::gen
