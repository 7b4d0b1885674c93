// A finding that is a wrongful acceptance may be made into a proof of `False`.
#pragma once

#include <chrono>
#include <functional>

#include "fuzz/findings/finding.h"
#include "fuzz/oracles/harness.h"

namespace leantwin::fuzz {

bool may_escalate(const FailingCase& failing);

// `test` shows the finding. If a proof is found that the kernel under test accepts, `found` gets
// it at once, and again when it is reduced.
void escalate_finding(Harness& harness, const FailingCase& failing, const TestCase& test,
                      std::chrono::steady_clock::time_point deadline,
                      const std::function<void(const TestCase&)>& found);

}  // namespace leantwin::fuzz
