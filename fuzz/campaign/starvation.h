// Reruns in which one declaration has too small a budget. Running out of it is never a rejection,
// of that declaration or of one that uses it.
#pragma once

#include <vector>

#include "fuzz/campaign/trial.h"
#include "fuzz/compare/comparer.h"

namespace leantwin::fuzz {

// Each leaves the checker as it was. The first may throw Breach.
std::vector<Answer> with_one_starved(TermStore& terms, kernel::Kernel& kernel, const Trial& trial);
std::vector<Answer> with_one_starved(translate::SpecChecker& spec, const Trial& trial);

}  // namespace leantwin::fuzz
