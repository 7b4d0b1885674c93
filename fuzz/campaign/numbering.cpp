#include "fuzz/campaign/numbering.h"

#include <algorithm>

#include "fuzz/generators/entropy.h"

namespace leantwin::fuzz {

std::uint64_t case_seed(std::uint64_t campaign_seed, Shard shard, std::uint64_t number) {
  constexpr std::uint64_t kExactInJson = (std::uint64_t{1} << 53U) - 1;
  return (Entropy(campaign_seed).word() + number * shard.count + shard.index - 1) & kExactInJson;
}

void insert(Ranges& ranges, Range added) {
  if (added.begin >= added.end) return;
  auto place = std::find_if(ranges.begin(), ranges.end(),
                            [&](Range range) { return range.end >= added.begin; });
  for (; place != ranges.end() && place->begin <= added.end; place = ranges.erase(place)) {
    added = {std::min(added.begin, place->begin), std::max(added.end, place->end)};
  }
  ranges.insert(place, added);
}

std::optional<Range> first_gap(const Ranges& ranges, std::uint64_t limit) {
  Range gap{0, limit};
  auto next = ranges.begin();
  if (next != ranges.end() && next->begin == 0) gap.begin = (next++)->end;
  if (next != ranges.end()) gap.end = std::min(limit, next->begin);
  return gap.begin < gap.end ? std::optional(gap) : std::nullopt;
}

}  // namespace leantwin::fuzz
