// Failing cases with the same cause are one finding, and reduction keeps the cause.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "fuzz/compare/comparison.h"
#include "fuzz/generators/catalogue.h"
#include "fuzz/targets/target.h"
#include "kernel/term/declaration.h"

namespace leantwin::fuzz {

enum class FindingClass : std::uint8_t {
  unsound,
  incomplete,
  crash,
  refuted,
  unstable,           // a verdict changed under something that must not change it
  shared_rejection,   // both rejected a case that was built to be valid
  shared_acceptance,  // both accepted a case that was built to be invalid
  unexpected,         // a checker declined, and our kernel went against how the case was built
  costly,             // one kernel needed a hundred times the work of another
  last = costly,
};

std::string_view to_string(FindingClass kind);

struct Cause {
  FindingClass kind = FindingClass::unsound;
  std::string reason{};
  std::string topic{};  // parts a reason that many different bugs would give

  bool operator==(const Cause&) const = default;
};

// The names of a finding's files begin with it.
std::string id_of(const Cause& cause);

// Reasons and a topic that are not a checker's own.
inline constexpr std::string_view kTrustedName = "trusted name";
inline constexpr std::string_view kIgnoredField = "ignored field";
inline constexpr std::string_view kRefused = "rejected";
inline constexpr std::string_view kTimeOut = "time-out";
inline constexpr std::string_view kOurOwn = "in leantwin";  // of a crash that is not the target's
inline constexpr std::string_view kCollidingHashes = "colliding hashes";  // other names cure it
inline constexpr std::string_view kMoreThanTheSpec = "more than the spec";
inline constexpr std::string_view kMoreThanOurKernel = "more than leantwin";
inline constexpr std::string_view kMoreThanTheBaseline = "more than the baseline";

// These two are lenient. Each topic says which names or fields.
Cause trusted_name_cause(FindingClass kind, std::string_view topic);
Cause ignored_field_cause(std::string_view topic);
bool is_lenient(const Cause& cause);

// For a wrong verdict on `culprit`, which one side rejected.
Cause cause_of_verdict(FindingClass kind, const Verdict& rejection, const Declaration& culprit,
                       std::optional<Fault> fault);

// For another kernel's crash or wrongful rejection, of which only its output tells.
Cause cause_of_run(const Response& run);

// For a worker that ended as Death::how says.
Cause cause_of_death(std::string_view ending);

}  // namespace leantwin::fuzz
