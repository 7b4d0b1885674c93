// Options that several commands have. Each `add_` function appends to a command's list.
#pragma once

#include <string>
#include <vector>

#include "fuzz/compare/comparer.h"
#include "fuzz/inputs/inputs.h"
#include "tools/cli/option.h"

namespace leantwin::cli {

Option input_operand(std::string_view placeholder, std::string& input);

// Any number of inputs, where none is the Lake project.
Option inputs_operand(std::vector<std::string>& inputs);

// -j, which it first sets to the number of usable cores.
void add_jobs_option(std::vector<Option>& options, unsigned& jobs);

// --path, --fresh and the limits on input.
void add_read_options(std::vector<Option>& options, io::ReadOptions& read);

// Those, and --compile.
void add_input_options(std::vector<Option>& options, fuzz::InputOptions& input);

// On standard error.
void print_gaps(const fuzz::SourceGaps& gaps);

// The budgets and limits of both checkers. Their present values are the defaults.
void add_budget_options(std::vector<Option>& options, fuzz::CompareOptions& checkers);

// --assume-primitives and --assume-conjectures.
void add_assumption_options(std::vector<Option>& options, fuzz::CompareOptions& checkers);

// --claims
void add_claims_option(std::vector<Option>& options, fuzz::CompareOptions& checkers);

// Inside the program, beside an installed one, or in the source tree from which this one was built.
// Throws WrongCall.
std::string own_corpus();

}  // namespace leantwin::cli
