// Which scenarios and features make up a case.
#pragma once

#include "fuzz/generate/terms/draft.h"

namespace leantwin::fuzz::gen {

// Chooses features and perhaps a fault from those that `options` allow, and fills the draft.
void cook(Draft& draft, const GeneratorOptions& options);

// Completes the draft's case: equal terms are mostly made identical, as they are in an export.
Case finished(Draft& draft);

}  // namespace leantwin::fuzz::gen
