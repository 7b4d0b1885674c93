#include "fuzz/findings/escalation.h"

#include <optional>
#include <vector>

#include "fuzz/escalate/escalate.h"
#include "fuzz/reduce/acceptance.h"
#include "fuzz/reduce/false_proof.h"
#include "fuzz/workers/worker.h"

namespace leantwin::fuzz {

bool may_escalate(const FailingCase& failing) {
  return failing.cause.kind == FindingClass::unsound && !failing.killed_worker;
}

void escalate_finding(Harness& harness, const FailingCase& failing, const TestCase& test,
                      std::chrono::steady_clock::time_point deadline,
                      const std::function<void(const TestCase&)>& found) {
  const auto time_left = [&] {
    return std::chrono::ceil<std::chrono::milliseconds>(deadline -
                                                        std::chrono::steady_clock::now());
  };
  const auto test_of = [&](std::span<const Declaration> declarations) {
    return TestCase{.content = {.base = test.content.base,
                                .declarations = {declarations.begin(), declarations.end()},
                                .validity = Validity::unknown,
                                .fault = test.content.fault},
                    .base = test.base};
  };
  const auto is_accepted = [&](std::span<const Declaration> candidate) {
    pulse();
    return harness.settings().against ? harness.send(test_of(candidate)).reply == Reply::accept
                                      : accepts_all(harness.kernel(test.base), candidate);
  };
  TermStore& terms = harness.terms();
  const std::span<const Declaration> base = harness.cases().declarations(test.base);
  // Any name that a kernel trusts can be made to lie, and its maintainers know that.
  const Means means = is_lenient(failing.cause) ? Means::own_declarations : Means::any;
  const std::optional<std::vector<Declaration>> proof = proof_of_false(
      terms, base, test.content.declarations, is_accepted, {.means = means, .time = time_left()});
  if (!proof) return;
  found(test_of(*proof));

  const auto reason_of = [&](std::span<const Declaration> candidate) {
    return run_spec(harness.spec(test.base), candidate).verdict.reason;
  };
  const Reason reason = reason_of(*proof);
  const FalseProofs proofs(terms, base);
  const auto holds = [&](std::span<const Declaration> candidate) {
    return proofs.is_closed(candidate) && reason_of(candidate) == reason && is_accepted(candidate);
  };
  // A write-up that comes after the deadline counts as cut short, and would not replace the last.
  found(test_of(reduce(terms, *proof, holds, {.prelude = base, .time = time_left() * 3 / 4})));
}

}  // namespace leantwin::fuzz
