// Changes to finished declarations, at the spots that a kernel inspects: a sort, a binder's type,
// an index, a major premise, the subject of a projection and so on. The kind of spot is drawn
// first, so a rare kind is met as often as a common one.
#pragma once

#include <functional>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// Gives another term for the spot, or null. The draft is sealed, with the spot's variables in
// scope.
using SpotChange = std::function<Expr(Typed)>;

// The stated recursors of a block are left as they are. Says whether it changed something.
bool change_spot(Draft& draft, Declaration& declaration, const SpotChange& change);

// What becomes of the redundant records of a block that is changed.
enum class Records : std::uint8_t { dropped, kept };

// The same in one of the case's declarations: most often a block, or the last. What `change`
// declares comes just before that one.
bool change_some_spot(Draft& draft, const SpotChange& change, Records records = Records::dropped);

}  // namespace leantwin::fuzz::gen
