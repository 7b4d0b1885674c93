// Which scenarios and features make up a case.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

std::optional<Fault> some_fault(Entropy& entropy, const GeneratorOptions& options);

enum class Twisted : std::uint8_t { no, yes };

// Switches on some of the `allowed` features.
void choose_features(Draft& draft, FeatureSet allowed, Twisted twisted);

// Does that, and fills the draft. The planned fault may find no place, and the case is then valid.
void cook(Draft& draft, FeatureSet allowed);
// These fill it as Generator::grown and Generator::block say.
void cook_grown(Draft& draft, unsigned scale);
void cook_block(Draft& draft);

// Completes the draft's case: equal terms are mostly made identical, as they are in an export.
Case finished(Draft& draft);

}  // namespace leantwin::fuzz::gen
