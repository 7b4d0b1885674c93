// What a kernel remembers from one question may decide the next, and so may what it has spent.
#pragma once

#include "fuzz/generators/scenarios/problems.h"

namespace leantwin::fuzz::gen {

// A convertible pair that makes a kernel look at `term`.
Pair related_question(Draft& draft, Expr term);
// The function of a call, with none, some or all of its arguments.
Expr some_prefix(Entropy& entropy, Expr call);
// `body`, after a let that is well typed just if the pair is convertible.
Expr after_question(Draft& draft, Pair question, Expr body);
// The same, before all else in the value of the last declaration. The pair is closed.
void ask_first(Draft& draft, Pair question);

// `value`, after about so many rounds of recursion.
Expr delayed(Draft& draft, Typed value, std::size_t rounds);
// A term for zero. Under the feature `costs` it may take up to so many rounds.
Expr some_zero(Draft& draft, std::size_t most_rounds);
inline constexpr std::size_t kCheapRounds = 240;

// They take them when the case is finished.
void give_colliding_names(Draft& draft, Name first, Name second, Collision collision);

// The twists.
void add_history(Draft& draft);
void add_cost(Draft& draft);
// Two constants get names whose hashes collide, if the draft knows of such.
void add_collision(Draft& draft);

}  // namespace leantwin::fuzz::gen
