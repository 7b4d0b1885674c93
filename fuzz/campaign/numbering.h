// The cases of a run are numbered from zero, and each number stands for a seed.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace leantwin::fuzz {

// Every `count`th case of a campaign, from the `index`th.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;
  bool operator==(const Shard&) const = default;
};

// It has at most 53 bits, so that any reader of JSON keeps it exact.
std::uint64_t case_seed(std::uint64_t campaign_seed, Shard shard, std::uint64_t number);

struct Range {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  bool operator==(const Range&) const = default;
};

// Sorted, and no two touch.
using Ranges = std::vector<Range>;

void insert(Ranges& ranges, Range added);

// The first stretch below `limit` that they leave out.
std::optional<Range> first_gap(const Ranges& ranges, std::uint64_t limit);

}  // namespace leantwin::fuzz
