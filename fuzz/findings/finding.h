#pragma once

#include <cstdint>
#include <string>

#include "fuzz/cases/test_case.h"
#include "fuzz/oracles/cause.h"
#include "fuzz/report/page.h"

namespace leantwin::fuzz {

// A case that violates an oracle.
struct FailingCase {
  Cause cause{};
  Seeds seeds{};
  std::uint64_t case_number = 0;  // within its run, from one; zero for the prelude
  bool killed_worker = false;
};

enum class FindingState : std::uint8_t { seen, written, reduced, last = reduced };

std::string_view to_string(FindingState state);

// From the gravest.
enum class Severity : std::uint8_t { proves_false, ill_typed, lenient, refuses, crash };

std::string_view to_string(Severity severity);

// The one case that is kept for a cause.
struct Finding {
  FailingCase failing{};
  double seconds = 0;  // into its run, when the cause was first seen
  FindingState state = FindingState::seen;
  CaseView view{};
  std::string replay_command{};
  std::string diff_command{};  // lacks only the file; empty if `diff` would not show the finding
  std::string diff_extension{};
  bool proves_false = false;
  std::optional<std::string> known{};  // the reason for which a project has accepted it; not stored

  [[nodiscard]] std::string id() const { return id_of(failing.cause); }
  [[nodiscard]] Severity severity() const;
  // The spec's reason for rejecting the case, or none.
  [[nodiscard]] Reason reason() const;
};

}  // namespace leantwin::fuzz
