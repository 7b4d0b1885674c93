// Both checkers on a whole document, side by side in processes of their own.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "fuzz/compare/comparer.h"
#include "fuzz/support/document.h"
#include "fuzz/workers/worker.h"
#include "kernel/check/scheduler.h"

namespace leantwin::fuzz {

enum class Sides : bool { both, spec_only };

// Learns more of each declaration than the spec's verdict.
struct SpecObserver {
  // Called in the spec's process, just after the spec was given that declaration.
  std::function<std::string(translate::SpecChecker&, std::size_t position)> observe{};
  // Called in ours, in order. The text is empty where the spec has died, or its answer is void.
  std::function<void(std::size_t position, const Answer&, const std::string&)> receive{};
};

struct CompareAllOptions {
  CompareOptions checkers{};
  Sides sides = Sides::both;
  // With one, the checkers take turns. With more they overlap, and the spec's work is shared out.
  unsigned jobs = 1;
  Patience patience{};  // for one declaration
  std::optional<SpecObserver> observer{};
};

using ComparisonReport = std::function<kernel::Next(std::size_t position, const Comparison&)>;

// Reports each declaration in order, as soon as both have answered. A checker that crashes or times
// out is started again without that declaration, and what depends on it is skipped. Returns the
// primitives that either has assumed.
std::vector<std::string> compare_all(TermStore& terms, const Document& document,
                                     const CompareAllOptions& options,
                                     const ComparisonReport& report);

}  // namespace leantwin::fuzz
