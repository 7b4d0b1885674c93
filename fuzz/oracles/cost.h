// The cost oracle: on a valid case, no kernel needs a hundred times the work of another.
#pragma once

#include <cstdint>
#include <optional>

#include "fuzz/oracles/oracles.h"

namespace leantwin::fuzz {

inline constexpr std::uint64_t kCostRatio = 100;
// Less than this is never a finding, however little the other checker needs.
inline constexpr std::uint64_t kLeastCostlyWork = 1000 * kCostRatio;

// These give nothing if the kernel under test rejects the case or crashes: that is for the other
// oracles.

// Our kernel against the spec. `comparer` holds the test's base.
std::optional<TestResult> judge_own_cost(Comparer& comparer, const TestCase& test);

// A target against the baseline if that counts its work, or else against `kernel`, which holds the
// test's base.
std::optional<TestResult> judge_other_cost(const TargetContext& context, kernel::Kernel& kernel,
                                           const TestCase& test);

}  // namespace leantwin::fuzz
