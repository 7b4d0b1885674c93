// Finds in a document what there is to reduce, and makes the predicate that preserves it.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "fuzz/reduce/reduce.h"
#include "fuzz/targets/diff.h"
#include "kernel/io/twin/expectation.h"

namespace leantwin::fuzz {

struct Culprit {
  Name name;
  std::vector<Comparison> row;            // as DiffReport gives it
  std::vector<Declaration> declarations;  // it, after all before it that did not fail
  // If it leads to a proof of `False`: the later declarations that this takes, which may be none.
  std::optional<std::vector<Declaration>> sequel{};
};

// The spec's rejection, or else the kernel's, or null.
const Verdict* rejection_in(const Comparison& comparison);

// The first divergence; failing that the first known gap, and then the first rejection.
std::optional<Culprit> find_culprit(TermStore& terms, const Document& document,
                                    const DiffOptions& options);

// As "unsound T: kernel accept, spec reject (non-positive)". There is a label for each in its row.
std::string describe(const Culprit& culprit, std::span<const std::string> labels);

// What a corpus case made from it should state.
io::Expectation expectation_for(const Culprit& culprit);

// The culprit does not show its symptom again.
class NotRepeatable : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// Reduces the culprit's declarations on top of `options.prelude`, which they leave out. A proof of
// `False` that the checker under test accepts stays one. Throws NotRepeatable.
std::vector<Declaration> reduce_culprit(TermStore& terms, const Culprit& culprit,
                                        const DiffOptions& diff, ReduceOptions options);

}  // namespace leantwin::fuzz
