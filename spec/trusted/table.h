// A flat hash table from three handles to one. Keys are compared whole, never by hash alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace leantwin::spec {

template <class Handle>
constexpr std::uint32_t raw(Handle handle) {
  return static_cast<std::uint32_t>(handle);
}

struct Key {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  std::uint32_t third = 0;
  bool operator==(const Key&) const = default;
};

class Table {
 public:
  static constexpr std::uint32_t kAbsent = 0;

  // It never shrinks below `least_size` slots, a power of two.
  explicit Table(std::size_t least_size = 4096)
      : slots_(least_size), least_size_(least_size), mask_(least_size - 1) {}

  [[nodiscard]] std::uint32_t find(Key key) const {
    const Slot& slot = slots_[position(key)];
    return is_used(slot) ? slot.value : kAbsent;
  }

  void insert(Key key, std::uint32_t value) {
    if (2 * used_ > mask_) grow();
    Slot& slot = slots_[position(key)];
    if (!is_used(slot)) ++used_;
    slot = {key, value, generation_};
  }

  void erase(Key key);  // which is present
  void clear();         // in constant time, on average

 private:
  struct Slot {
    Key key;
    std::uint32_t value = kAbsent;
    std::uint32_t generation = 0;
  };

  [[nodiscard]] bool is_used(const Slot& slot) const { return slot.generation == generation_; }

  [[nodiscard]] std::size_t position(Key key) const {
    const std::uint64_t hash = key.first * 0x9E3779B97F4A7C15ULL +
                               key.second * 0xC2B2AE3D27D4EB4FULL +
                               key.third * 0xD6E8FEB86659FD93ULL;
    std::size_t index = (hash >> 32U) & mask_;
    while (is_used(slots_[index]) && slots_[index].key != key) index = (index + 1) & mask_;
    return index;
  }

  void grow();

  std::vector<Slot> slots_;
  std::size_t least_size_;
  std::size_t mask_;
  std::size_t used_ = 0;
  std::uint32_t generation_ = 1;
};

}  // namespace leantwin::spec
