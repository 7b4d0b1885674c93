// Runs a campaign, resumes the one in its folder, or merges several.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "fuzz/campaign/record.h"
#include "fuzz/cases/settings.h"

namespace leantwin::fuzz {

struct Plan {
  std::string folder{};                 // empty for a new one
  std::optional<std::uint64_t> seed{};  // if absent, that of the run to resume, or a random one
  Shard shard{};
  Seeds replay{};  // if there are any, they make the one case

  std::optional<std::chrono::milliseconds> time{};  // of this session
  std::optional<std::uint64_t> cases{};             // of the run, earlier sessions included
  bool stop_at_first = false;
  std::chrono::milliseconds reduce_time = std::chrono::seconds(10);  // of each finding

  KnownDifferences known{};
  bool lenient_passes = false;

  unsigned jobs = 1;
  bool no_fork = false;
};

struct CampaignStatus {
  std::uint64_t cases = 0;
  double cases_per_second = 0;
  double valid_share = 0;
  std::size_t findings = 0;
  std::size_t reducing = 0;
  double done = 0;  // as a share
};

struct CampaignResult {
  std::string folder{};
  Record record{};
  std::optional<std::uint64_t> seed{};
  std::uint64_t cases_before = 0;  // of the run that it resumed
  bool interrupted = false;
  std::vector<std::string> missing_shards{};  // of a merge
};

// SIGINT, SIGTERM and SIGHUP end it early, with everything written. Throws InputError,
// CannotRun and std::runtime_error.
CampaignResult run_campaign(const Settings& settings, const Plan& plan,
                            const std::function<void(const CampaignStatus&)>& show);

// Adds the campaigns in `sources` to the plan's folder. A run that is given twice counts once, and
// each cause keeps its gravest case, and of those the smallest. Throws std::runtime_error.
CampaignResult merge_campaigns(std::span<const std::string> sources, const Plan& plan);

}  // namespace leantwin::fuzz
