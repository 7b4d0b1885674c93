// The properties that each case is held to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "fuzz/cases/hangs.h"
#include "fuzz/cases/test_case.h"
#include "fuzz/compare/guards.h"
#include "fuzz/oracles/cause.h"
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
  bool packed = false;  // the target is still to accept it
  // The kind of case, known to hang, for which it was not sent.
  std::optional<std::string> withheld{};
  std::optional<Reply> reply{};  // of the target
  std::uint64_t work = 0;        // of the kernel under test, if it counts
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

// What becomes of a request that takes longer than Settings::suspect_time.
enum class Hangs : std::uint8_t {
  confirm,  // it has Settings::hang_time
  assume,   // it is a hang
  learn,    // it is confirmed unless its cause has been, and the HangHistory is kept and obeyed
};

struct Examination {
  Packing packing = Packing::forbidden;
  Hangs hangs = Hangs::confirm;
  const Cause* wanted = nullptr;  // if given, a violation with another cause may be missed
};

struct TargetContext {
  TermStore& terms;
  const Settings& settings;
  const CaseMaker& cases;
  HangHistory& hangs;
  // These two hold the test's base.
  translate::SpecChecker& spec;
  Exporter& exporter;
};

TestResult judge_other_kernel(const TargetContext& context, const TestCase& test,
                              const Examination& how);

Response ask(Target& target, Exporter& base, std::span<const Declaration> declarations,
             std::chrono::milliseconds time);

}  // namespace leantwin::fuzz
