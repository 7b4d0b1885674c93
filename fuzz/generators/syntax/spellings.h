// Random levels, and other ways to write them.
#pragma once

#include <span>

#include "fuzz/generators/entropy.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz::gen {

Level level_number(TermStore& terms, std::size_t number);

Level random_level(TermStore& terms, Entropy& entropy, std::span<const Name> params, int depth);

// The same level under every assignment, by one law at one place. It may mention `params`.
Level respelled(TermStore& terms, Entropy& entropy, Level level, std::span<const Name> params = {});

// A small change at one place, which may or may not change the level's meaning.
Level nudged(TermStore& terms, Entropy& entropy, Level level, std::span<const Name> params = {});

}  // namespace leantwin::fuzz::gen
