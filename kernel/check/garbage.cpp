// When a long computation frees its garbage, and what it keeps.
#include <algorithm>
#include <array>

#include "kernel/check/machine.h"

namespace leantwin::kernel {
namespace {

constexpr std::uint64_t kWordsBetweenCollections = (std::uint64_t{16} << 20U) / sizeof(Value);

}  // namespace

// A collection walks the whole heap, so it waits until the heap has doubled.
Value Machine::collection_due(Value mark) const {
  const auto words = static_cast<std::uint64_t>(mark);
  const std::uint64_t growth =
      options_.collect_eagerly ? words / 64 : std::max(words, kWordsBetweenCollections);
  return static_cast<Value>(std::min<std::uint64_t>(words + growth, UINT32_MAX));
}

// What is only useful, and what was dear, stay as long as the heap has room to double again.
void Machine::collect(Value mark, std::span<Value* const> needed, std::span<Value* const> useful) {
  const bool has_room = heap_.bytes() < heap_.max_bytes() / 3;
  if (!has_room) dear_.clear();
  std::vector<Value> roots = dear_;
  for (const Value* value : needed) roots.push_back(*value);
  if (has_room) {
    for (const Value* value : useful) roots.push_back(*value);
  }

  const Relocation relocation = heap_.collect(mark, roots);
  const auto update = [&](Value& value) { relocation.update(value); };
  for (const auto values : std::array{needed, useful}) {
    for (Value* value : values) update(*value);
  }
  std::for_each(dear_.begin(), dear_.end(), update);
  compared_.update_keys<Value>(update);
  unjoined_.update_keys<Value>(update);
  spellings_.update_keys<Value>(update);
  checked_apps_ = {};
  evaluator_.forget_terms();
}

}  // namespace leantwin::kernel
