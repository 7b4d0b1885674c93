// Changes to declarations that came from anywhere: a kept case, the corpus or a user's file.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// One edit of a node or a record, which may splice in a part of `donors`.
void change_blindly(Draft& draft, Declaration& declaration, Exprs donors);

// Fills the draft as Generator::vary says.
void vary(Draft& draft, const Case& parent, const Case& donor, const GeneratorOptions& options);

}  // namespace leantwin::fuzz::gen
