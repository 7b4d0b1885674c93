#include "fuzz/findings/finding.h"

#include <array>

namespace leantwin::fuzz {

std::string_view to_string(FindingState state) {
  constexpr std::array<std::string_view, 3> kNames{"sighted", "written", "reduced"};
  return kNames.at(static_cast<std::size_t>(state));
}

std::string_view to_string(Severity severity) {
  constexpr std::array<std::string_view, 5> kNames{"proves-false", "ill-typed", "lenient",
                                                   "refuses", "crash"};
  return kNames.at(static_cast<std::size_t>(severity));
}

Reason Finding::reason() const {
  for (const auto& [checker, answer] : view.answers) {
    if (checker == "spec" && answer.verdict.outcome() == Outcome::reject)
      return answer.verdict.reason;
  }
  return Reason::none;
}

Severity Finding::severity() const {
  const Cause& cause = failing.cause;
  if (proves_false) return Severity::proves_false;
  if (is_lenient(cause)) return Severity::lenient;
  switch (cause.kind) {
    case FindingClass::unsound:
    case FindingClass::refuted:
    case FindingClass::shared_acceptance:
      return Severity::ill_typed;
    case FindingClass::incomplete:
    case FindingClass::shared_rejection:
      return Severity::refuses;
    case FindingClass::unstable:
      return reason() == Reason::none ? Severity::refuses : Severity::ill_typed;
    case FindingClass::unexpected:
      return cause.reason == "accepted" ? Severity::ill_typed : Severity::refuses;
    case FindingClass::crash:
    case FindingClass::costly:
      break;
  }
  return Severity::crash;
}

}  // namespace leantwin::fuzz
