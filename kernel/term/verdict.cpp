#include "kernel/term/verdict.h"

#include <algorithm>
#include <array>

namespace leantwin {
namespace {

// In the order of Reason.
constexpr auto kReasonCodes = std::to_array<std::string_view>({
    "none",
    "malformed",
    "duplicate-name",
    "reserved-name",
    "duplicate-level-param",
    "undeclared-level",
    "loose-variable",
    "free-variable",
    "unknown-constant",
    "level-count",
    "unsafe-use",
    "not-a-type",
    "not-a-function",
    "argument-mismatch",
    "let-mismatch",
    "value-mismatch",
    "theorem-not-prop",
    "bad-literal",
    "bad-projection",
    "projection-from-prop",
    "bad-block",
    "bad-inductive-type",
    "constructor-params",
    "constructor-result",
    "field-universe",
    "non-positive",
    "invalid-occurrence",
    "bad-feature-flag",
    "record-mismatch",
    "recursor-mismatch",
    "bad-quotient",
    "step-budget",
    "depth-limit",
    "memory-limit",
    "numeral-limit",
    "reduction-loop",
    "native-reduction",
    "unrecognised-primitive",
    "stuck-on-declined",
    "no-derivation",
    "unsupported",
    "not-safe",
    "depends-on-failure",
});
static_assert(kReasonCodes.size() == static_cast<std::size_t>(Reason::depends_on_failure) + 1);

}  // namespace

std::string_view to_string(Outcome outcome) {
  constexpr auto kWords = std::to_array<std::string_view>({"accept", "reject", "decline", "skip"});
  return kWords[static_cast<std::size_t>(outcome)];
}

std::string_view to_string(Reason reason) {
  return kReasonCodes[static_cast<std::size_t>(reason)];
}

std::optional<Reason> parse_reason(std::string_view code) {
  const auto* found = std::find(kReasonCodes.begin() + 1, kReasonCodes.end(), code);
  if (found == kReasonCodes.end()) return std::nullopt;
  return static_cast<Reason>(found - kReasonCodes.begin());
}

std::span<const Reason> all_reasons() {
  static constexpr auto kAll = [] {
    std::array<Reason, kReasonCodes.size() - 1> reasons{};
    for (std::size_t i = 0; i < reasons.size(); ++i) reasons[i] = static_cast<Reason>(i + 1);
    return reasons;
  }();
  return kAll;
}

Outcome outcome_of(Reason reason) {
  if (reason == Reason::none) return Outcome::accept;
  if (reason < Reason::step_budget) return Outcome::reject;
  return reason < Reason::not_safe ? Outcome::decline : Outcome::skip;
}

}  // namespace leantwin
