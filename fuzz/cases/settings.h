// What a campaign tests. With a case's seed, this decides all that happens to the case.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "fuzz/cases/probe.h"
#include "fuzz/compare/comparer.h"
#include "fuzz/generators/generator.h"
#include "fuzz/inputs/inputs.h"
#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

// Budgets that fit generated cases, which are small, so that a loop costs little.
CompareOptions fuzzing_budgets();
bool is_below_fuzzing_budgets(const kernel::Options& options);

enum class Cost : bool { ignore, compare };

struct Settings {
  CompareOptions checkers = fuzzing_budgets();  // Claims::ignore still verifies a share
  GeneratorOptions generator{};
  Cost cost = Cost::ignore;
  std::vector<std::string> files{};  // to mutate, in place of generating
  InputOptions read{};
  std::shared_ptr<Target> against{};  // null for our own kernel
  std::shared_ptr<Target> baseline{};
  std::chrono::milliseconds timeout = std::chrono::seconds(10);  // of one case

  // These four are set by `fit_to_target`.
  TargetProfile profile{};
  FeatureSet required = portable_features();  // a valid case that keeps to them must be accepted
  // A request that takes longer than the first is tried again, and is a hang if it takes the
  // second.
  std::chrono::milliseconds suspect_time = timeout;
  std::chrono::milliseconds hang_time = timeout;

  // As the shell would take them. Only a campaign with the same `subject` resumes this one.
  std::string subject{};       // the options that choose the cases and the checkers
  std::string fuzz_command{};  // lacks only the seed
  std::string diff_command{};  // lacks only the file; empty if `diff` cannot reach the kernel
};

enum class HangTime : bool { from_pace, as_timeout };

// Probes the target and the baseline, spending about `time` at most, and sets what is generated and
// how long an answer may take. Throws CannotRun.
void fit_to_target(Settings& settings, HangTime hang_time, Patience time = {});

}  // namespace leantwin::fuzz
