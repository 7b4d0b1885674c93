// Second runs of a case, with other options or through other entry points. Each gives answers for
// the first few declarations, whose outcomes must be those of the first run, or declines.
#pragma once

#include <string>
#include <vector>

#include "fuzz/campaign/trial.h"
#include "fuzz/compare/comparer.h"

namespace leantwin::fuzz {

// Thrown by a rerun that finds a checker at fault in something other than an outcome.
struct Breach {
  std::string what;
};

// For every rerun but Rerun::rewritten. `comparer` holds the trial's base, and is left as it was.
std::vector<Answer> rerun_in_other_mode(TermStore& terms, Comparer& comparer, const Trial& trial);

}  // namespace leantwin::fuzz
