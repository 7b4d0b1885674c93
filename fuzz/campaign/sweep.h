// A worker's job of examining consecutive cases.
#pragma once

#include <cstdint>
#include <functional>

#include "fuzz/campaign/record.h"
#include "fuzz/findings/write_up.h"
#include "fuzz/oracles/harness.h"

namespace leantwin::fuzz {

// The cases of one message, and so of one pack.
inline constexpr std::uint64_t kBatchSize = 128;

// Cases that have been examined.
struct Batch {
  Range numbers{};
  Tally tally{};
  std::vector<FailingCase> failing{};
};

struct SweepNews {
  std::optional<Batch> batch{};
  std::optional<FailingCase> first_failing{};  // of a new cause, ahead of its batch
  std::optional<WriteUp> written{};            // of that case
};

struct SweepJob {
  Range numbers{};
  std::function<Seeds(std::uint64_t number)> seeds_of{};
  // Called before each case.
  std::function<bool(std::uint64_t number)> may_begin{};
  std::function<bool()> is_out_of_time{};
  std::function<bool(const Cause&)> is_new{};
  // Asked of each new cause.
  std::function<bool(const Cause&)> ends_at{};
};

void sweep(Harness& harness, const SweepJob& job, const Post<SweepNews>& post);

}  // namespace leantwin::fuzz
