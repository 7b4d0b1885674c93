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
  last = unexpected,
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

// As "non-positive" or "type-mismatch (illegal-k)".
std::string title_of(const Cause& cause);

// For a wrong verdict on `culprit`, which one side rejected.
Cause cause_of_verdict(FindingClass kind, const Verdict& rejection, const Declaration& culprit,
                       std::optional<Fault> fault);

// For another kernel's crash or wrongful rejection, of which only its output tells.
Cause cause_of_run(const Response& run);

// For a worker that ended as Worker::ending says.
Cause cause_of_death(std::string_view ending);

}  // namespace leantwin::fuzz
