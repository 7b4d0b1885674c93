// Well-typed terms, directed by type. `depth` bounds their nesting: below zero there are only
// variables, literals and assumptions. Those functions that may fail say so, and give null.
#pragma once

#include <functional>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// types.cpp
Level some_level(Draft& draft);
// The level as it is, or under the feature `level_spellings` sometimes in another form.
Level spelled(Draft& draft, Level level);
// Another spelling, which keeps to Lean's comparison unless `level_laws` is enabled.
Level equal_level(Draft& draft, Level level);
// A different level that agrees with this one on as many small assignments as could be found.
Level near_level(Draft& draft, Level level);
Expr at_some_levels(Draft& draft, Name constant);

using FamilyTest = bool (*)(const Family&);
// Most often one that the case has declared. It may fail if there is a test.
const Family* some_family(Draft& draft, FamilyTest test = nullptr);
Expr some_instance(Draft& draft, const Family& family, int depth);
Expr some_type(Draft& draft, int depth);
// One that is not always a proposition.
Expr some_data_type(Draft& draft, int depth);
Expr type_in(Draft& draft, Level level, int depth);
Expr equation(Draft& draft, Expr type, Expr left, Expr right);

// terms.cpp
Expr term_of(Draft& draft, Expr type, int depth);
Typed some_term(Draft& draft, int depth);
// One in scope, other than `except`. May fail.
Expr variable_of(Draft& draft, Expr type, Expr except = {});
// A new assumption, applied to a few terms.
Expr neutral_of(Draft& draft, Expr type, int depth);
// Applied to as many arguments as its type shows.
Expr saturated(Draft& draft, Expr function, int depth);
// A constructor at any parameters and fields. May fail.
Expr constructed(Draft& draft, const Family& family, int depth);
// `PProd.mk`
Expr paired(Draft& draft, Typed first, Typed second);

// eliminations.cpp
using MinorMaker = std::function<Expr(std::size_t index, Expr type)>;
// The recursor on `major`, with `goal` as its constant motive, or with any motive if that is null.
// May fail.
Expr eliminated(Draft& draft, Expr major, Expr goal, const MinorMaker& minor);
Expr eliminated(Draft& draft, Expr major, Expr goal, int depth);
// Any recursor of the family's block, those for nested occurrences too, on any arguments.
Expr recursor_call(Draft& draft, const Family& family, int depth);
// A legal projection. May fail.
Expr projected(Draft& draft, Expr subject);
// `Quot.lift function _ major`, where `function` returns `goal`. May fail.
Expr lifted(Draft& draft, Expr major, Expr function, Expr goal);
// `Quot.mk` under some relation.
Expr quotient_of(Draft& draft, Typed element);

}  // namespace leantwin::fuzz::gen
