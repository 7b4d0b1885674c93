#pragma once

#include <cstdint>
#include <string>

#include "fuzz/oracles/cause.h"
#include "fuzz/oracles/test_case.h"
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

// The one case that is kept for a cause.
struct Finding {
  FailingCase failing{};
  double seconds = 0;  // into its run, when the cause was first seen
  FindingState state = FindingState::seen;
  CaseView view{};
  std::string replay_command{};
  std::string diff_command{};  // lacks only the file; empty if `diff` would not show the finding
  std::string diff_extension{};

  [[nodiscard]] std::string id() const { return id_of(failing.cause); }
};

}  // namespace leantwin::fuzz
