// Second runs of a case, with other options or through other entry points. Each gives answers for
// the first few declarations, whose outcomes must be those of the first run, or declines.
#pragma once

#include <string>
#include <vector>

#include "fuzz/cases/test_case.h"
#include "fuzz/compare/comparer.h"

namespace leantwin::fuzz {

// Thrown by a rerun that finds a checker at fault in something other than an outcome.
struct BrokenInvariant {
  std::string what;
};

// For every rerun but Rerun::rewritten. `comparer` holds the test's base, and is left as it was.
std::vector<Answer> rerun_in_other_mode(TermStore& terms, Comparer& comparer, const TestCase& test);

// In starvation.cpp. One declaration has too small a budget, and running out of it is never a
// rejection, of that declaration or of one that uses it. Each leaves the checker as it was.
std::vector<Answer> with_one_starved(TermStore& terms, kernel::Kernel& kernel,
                                     const TestCase& test);
std::vector<Answer> with_one_starved(translate::SpecChecker& spec, const TestCase& test);

// In queries.cpp. Whether the value has the stated type, by the kernel's answers through its
// library interface. An answer that the spec refutes is a rejection. Nothing is declared.
Verdict typing_by_queries(TermStore& terms, Comparer& comparer, const Definition& definition);

}  // namespace leantwin::fuzz
