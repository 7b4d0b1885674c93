// A twist changes any finished case in a way that means nothing to the theory, and much to an
// algorithm. Each is a feature, so twists meet each other, every scenario and every fault.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// Applies those that are enabled. The model does not know the result, so nothing typed may follow.
void twist(Draft& draft);

// Puts one spot behind metadata, a let, a redex or another spelling.
void disguise(Draft& draft);

}  // namespace leantwin::fuzz::gen
