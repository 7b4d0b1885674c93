// What a campaign tests. With a case's seed, this decides all that happens to the case.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "fuzz/compare/comparer.h"
#include "fuzz/generators/generator.h"
#include "fuzz/inputs/inputs.h"
#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

// Budgets that fit generated cases, which are small, so that a loop costs little.
CompareOptions fuzzing_budgets();
bool is_below_fuzzing_budgets(const kernel::Options& options);

// Leaves out what an export cannot say, and what kernels may rightly read in different ways.
void restrict_to_exports(GeneratorOptions& options);

struct Settings {
  CompareOptions checkers = fuzzing_budgets();  // Claims::ignore still verifies a share
  GeneratorOptions generator{};
  std::vector<std::string> files{};  // to mutate, in place of generating
  InputOptions read{};
  std::shared_ptr<Target> against{};  // null for our own kernel
  std::shared_ptr<Target> baseline{};
  std::chrono::milliseconds timeout = std::chrono::seconds(10);  // of one case

  // As the shell would take them. Only a campaign with the same `subject` resumes this one.
  std::string subject{};       // the options that choose the cases and the checkers
  std::string fuzz_command{};  // lacks only the seed
  std::string diff_command{};  // lacks only the file; empty if `diff` cannot reach the kernel
};

}  // namespace leantwin::fuzz
