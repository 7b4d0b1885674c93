// A worker's jobs of writing out one case.
#pragma once

#include <chrono>
#include <span>

#include "fuzz/campaign/lab.h"
#include "fuzz/campaign/message.h"

namespace leantwin::fuzz {

// Reduces a finding for at most `time`, and posts ever better drafts of it.
void shrink(Lab& lab, const Sighting& sighting, std::chrono::milliseconds time, const Post& post);

// Posts a draft of the first valid one of some cases, or else of the last.
void show_sample(Lab& lab, std::span<const Seeds> candidates, const Post& post);

}  // namespace leantwin::fuzz
