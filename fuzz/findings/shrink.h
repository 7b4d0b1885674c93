// A worker's jobs of writing out one case.
#pragma once

#include <chrono>
#include <span>

#include "fuzz/findings/write_up.h"

namespace leantwin::fuzz {

// Reduces a finding for at most `time`, and posts ever better write-ups of it.
void shrink(Harness& harness, const FailingCase& failing, std::chrono::milliseconds time,
            const Post<WriteUp>& post);

// Posts a write-up of the first valid one of some cases, or else of the last.
void show_sample(Harness& harness, std::span<const Seeds> candidates, const Post<WriteUp>& post);

}  // namespace leantwin::fuzz
