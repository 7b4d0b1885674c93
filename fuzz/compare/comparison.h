// What the two verdicts on one declaration amount to.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "fuzz/compare/claims.h"
#include "kernel/term/verdict.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

enum class Class : std::uint8_t {
  agree,
  unsound,     // the kernel accepted what the spec cannot derive
  incomplete,  // the kernel refused something that has a derivation
  known,       // either of those, at a documented gap between Lean and its theory
  undecided,   // a checker declined
  crash,       // a checker crashed or timed out
  refuted,     // the verdicts do not diverge, but the spec refuted an answer of the kernel
  skipped,     // unsafe, partial, or dependent on a failure
};

std::string_view to_string(Class kind);
std::optional<Class> parse_class(std::string_view name);
std::span<const Class> all_classes();

// Whether it is a finding: unsound, incomplete, crash or refuted.
bool is_divergence(Class kind);

// What one checker made of one declaration.
struct Answer {
  Verdict verdict{};
  bool crashed = false;  // or timed out; the verdict is then a decline whose message says how

  static Answer crash(std::string how);
};

// "accept", "reject (argument-mismatch)", "crash" and so on.
std::string to_string(const Answer& answer);

struct Comparison {
  Answer kernel{};
  Answer spec{};
  std::optional<translate::KnownGap> gap{};  // that the spec met
  ClaimReport claims{};
};

Class classify(const Comparison& comparison);

}  // namespace leantwin::fuzz
