// All that a campaign's folder remembers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/campaign/cause.h"
#include "fuzz/campaign/numbering.h"
#include "fuzz/campaign/tally.h"

namespace leantwin::fuzz {

// A case that violates an oracle.
struct Sighting {
  Cause cause{};
  Seeds seeds{};
  std::uint64_t case_number = 0;  // within its run, from one; zero for the prelude
  bool killed_worker = false;
};

enum class FindingState : std::uint8_t { sighted, written, reduced, last = reduced };

std::string_view to_string(FindingState state);

// The one case that is kept for a cause.
struct Finding {
  Sighting sighting{};
  double seconds = 0;  // into its run, when the cause was first seen
  FindingState state = FindingState::sighted;
  CaseView view{};
  std::string replay_command{};
  std::string diff_command{};  // lacks only the file; empty if `diff` would not show the finding
  std::string diff_extension{};

  [[nodiscard]] std::string id() const { return id_of(sighting.cause); }
};

// How often a run met a cause.
struct Hits {
  std::string id{};
  std::uint64_t count = 0;
  double seconds = 0;  // of the first
};

// The work on one shard of one seed, however often it was resumed.
struct Run {
  std::string subject{};
  std::uint64_t seed = 0;
  Shard shard{};
  Ranges done{};
  double seconds = 0;
  Tally tally{};
  std::vector<Moment> timeline{};
  std::vector<Hits> hits{};
};

struct Record {
  std::vector<Run> runs{};
  std::vector<Finding> findings{};  // the gravest class first
  std::optional<CaseView> sample{};

  Finding* find(const std::string& id);
  // It replaces any with the same cause.
  Finding& put(Finding finding);

  [[nodiscard]] Tally total() const;
  [[nodiscard]] double seconds() const;
  [[nodiscard]] std::uint64_t hits(const Finding& finding) const;
  // The runs, end to end.
  [[nodiscard]] std::vector<Moment> timeline() const;
};

}  // namespace leantwin::fuzz
