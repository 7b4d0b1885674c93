// Writes a case out, with all that a reader needs to judge it.
#pragma once

#include <optional>

#include "fuzz/findings/finding.h"
#include "fuzz/oracles/harness.h"

namespace leantwin::fuzz {

struct WriteUp {
  CaseView view{};
  std::string ndjson{};
  std::string lean{};
  std::string diff_command{};
  bool proves_false = false;
  bool recurred = true;  // false if its seeds no longer show the finding
};

// The test on the empty base, after the part of its own base that it needs.
TestCase standalone(Harness& harness, const TestCase& test);

// Asks no checker, so it is safe on a case that crashes one.
WriteUp bare_write_up(Harness& harness, const TestCase& test, const FailingCase& failing);

// With the spec's verdict, and its explanation or derivation. `failing` is absent for a case that
// is only shown.
WriteUp full_write_up(Harness& harness, const TestCase& test,
                      const std::optional<FailingCase>& failing,
                      const std::optional<Violation>& violation);

// The same for a test that ends in a proof of `False`, which all of its files then hold.
WriteUp false_proof_write_up(Harness& harness, const TestCase& proof, const FailingCase& failing);

// Of the file that holds exactly what the kernel was given.
std::string_view tested_extension(const Settings& settings);

}  // namespace leantwin::fuzz
