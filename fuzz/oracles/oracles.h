// The properties that each case is held to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "fuzz/compare/guards.h"
#include "fuzz/oracles/cause.h"
#include "fuzz/oracles/test_case.h"
#include "fuzz/report/page.h"
#include "fuzz/targets/exporter.h"

namespace leantwin::fuzz {

struct Violation {
  Cause cause{};
  std::size_t culprit = 0;  // a position among the case's declarations
  std::vector<NamedAnswer> answers{};
};

struct TestResult {
  Verdict spec{};  // its first rejection or decline, if there is one
  bool undecided = false;
  bool known = false;
  bool packed = false;  // the other kernel is still to accept it
  bool other_kernel_accepted = false;
  std::uint64_t claims_derived = 0;
  std::optional<Violation> violation{};
};

// The spec's first rejection or decline, and what it met on the way there.
struct SpecPass {
  Verdict verdict{};
  std::size_t position = 0;  // of that declaration, or else of the last
  bool met_gap = false;
  bool skipped_any = false;

  // Takes the next declaration's verdict, and tells whether the pass goes on.
  bool advance(std::size_t next, const Verdict& given, bool at_gap);
};

// It leaves `spec` as it was.
SpecPass run_spec(translate::SpecChecker& spec, std::span<const Declaration> declarations);

// Both checkers have ended as `pass` says. Whether that goes against how the case was built.
std::optional<Violation> violation_of_construction(const Case& content, const SpecPass& pass);

// `comparer` holds the test's base.
TestResult judge_own_kernel(TermStore& terms, Comparer& comparer, const TestCase& test);

// Whether a valid case may be left for the caller to send together with others.
enum class Packing : bool { forbidden, allowed };

// `spec` and `exporter` hold the test's base.
TestResult judge_other_kernel(const Settings& settings, translate::SpecChecker& spec,
                              Exporter& exporter, const TestCase& test, Packing packing);

}  // namespace leantwin::fuzz
