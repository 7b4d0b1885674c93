// Has the spec derive each answer that the kernel computes on the way to a verdict.
#pragma once

#include <cstdint>
#include <optional>

#include "kernel/check/kernel.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

struct ClaimReport {
  std::uint64_t derived = 0;
  std::uint64_t undecided = 0;  // the spec declined
  std::uint64_t refuted = 0;
  // The first refutation: the spec's reason, with the claim and its context among the exhibits.
  std::optional<Verdict> refutation{};

  ClaimReport& operator+=(const ClaimReport& other);
};

// Verifies one claim in the spec's present environment, and counts it.
void verify_claim(translate::SpecChecker& spec, const Claim& claim, ClaimReport& report);

// Kernel::add_decl, with each claim verified. `spec` must hold the declarations before this one,
// and not yet this one.
Verdict add_with_claims(kernel::Kernel& kernel, translate::SpecChecker& spec,
                        const Declaration& declaration, ClaimReport& report);

}  // namespace leantwin::fuzz
