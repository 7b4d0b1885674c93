// A worker's job of examining consecutive cases.
#pragma once

#include <cstdint>
#include <functional>

#include "fuzz/campaign/lab.h"
#include "fuzz/campaign/message.h"

namespace leantwin::fuzz {

// The cases of one message, and so of one pack.
inline constexpr std::uint64_t kBatchSize = 128;

struct SweepJob {
  Range numbers{};
  std::function<Seeds(std::uint64_t number)> seeds_of{};
  // Called before each case.
  std::function<bool(std::uint64_t number)> may_begin{};
  // A new cause ends the job, so that it is written out at once.
  std::function<bool(const Cause&)> is_new{};
};

void sweep(Lab& lab, const SweepJob& job, const Post& post);

}  // namespace leantwin::fuzz
