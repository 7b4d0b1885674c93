// Which scenarios and features make up a case.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

std::optional<Fault> some_fault(Entropy& entropy, FaultSet allowed);

// Switches on some of the `allowed` features, and fills the draft. The planned fault may find no
// place, and the case is then valid.
void cook(Draft& draft, FeatureSet allowed);

// Completes the draft's case: equal terms are mostly made identical, as they are in an export.
Case finished(Draft& draft);

}  // namespace leantwin::fuzz::gen
