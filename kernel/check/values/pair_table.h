#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace leantwin::kernel {

// An exact map from two 32-bit keys. A missing entry reads as `Mapped{}`, which is never stored.
// Entries whose first keys are near try to lie near, since they are used at about the same time.
template <class Mapped>
class PairTable {
 public:
  template <class First, class Second>
  [[nodiscard]] Mapped find(First first, Second second) const {
    return slots_[position(key_of(first, second))].mapped;
  }

  template <class First, class Second>
  void set(First first, Second second, Mapped mapped) {
    if (++size_ > mask_ / 2) [[unlikely]]
      grow();
    const std::uint64_t key = key_of(first, second);
    slots_[position(key)] = {key, mapped};
  }

  // Gives each key to `update`, which may change it. An entry goes if one of its keys becomes zero.
  template <class Key, class Update>
  void update_keys(Update update) {
    std::vector<std::pair<std::array<Key, 2>, Mapped>> kept;
    for (const Slot& slot : slots_) {
      if (slot.mapped == Mapped{}) continue;
      std::array keys{static_cast<Key>(slot.key & UINT32_MAX), static_cast<Key>(slot.key >> 32U)};
      std::for_each(keys.begin(), keys.end(), update);
      if (keys[0] != Key{} && keys[1] != Key{}) kept.emplace_back(keys, Mapped{slot.mapped});
    }
    clear();
    for (const auto& [keys, mapped] : kept) set(keys[0], keys[1], mapped);
  }

  // Keeps room for about as many entries as it had.
  void clear() {
    if (size_ == 0) return;
    while (mask_ >= kInitialSlots && size_ < mask_ / 8) mask_ /= 2;
    slots_.assign(mask_ + 1, Slot{});
    size_ = 0;
  }

 private:
  struct [[gnu::packed, gnu::aligned(4)]] Slot {
    std::uint64_t key = 0;
    Mapped mapped{};
  };
  static constexpr std::size_t kInitialSlots = 256;
  static constexpr std::uint32_t kKeysPerSlot = 32;
  static constexpr unsigned kNearShift = 57;  // leaves the hash a choice of 128 slots

  template <class First, class Second>
  static std::uint64_t key_of(First first, Second second) {
    return std::uint64_t{static_cast<std::uint32_t>(second)} << 32U |
           static_cast<std::uint32_t>(first);
  }

  [[nodiscard]] std::size_t position(std::uint64_t key) const {
    const std::uint64_t hash = key * 0x9E3779B97F4A7C15ULL;
    const auto is_place = [&](std::size_t at) {
      return slots_[at].key == key || slots_[at].mapped == Mapped{};
    };
    std::size_t at =
        (static_cast<std::uint32_t>(key) / kKeysPerSlot + (hash >> kNearShift)) & mask_;
    if (is_place(at)) [[likely]]
      return at;
    if (is_place(at ^ 1U)) return at ^ 1U;
    for (at = hash >> 32U & mask_; !is_place(at);) at = (at + 1) & mask_;
    return at;
  }

  [[gnu::noinline]] void grow() {
    std::vector<Slot> old(2 * (mask_ + 1));
    old.swap(slots_);
    mask_ = slots_.size() - 1;
    for (const Slot& slot : old) {
      if (slot.mapped != Mapped{}) slots_[position(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kInitialSlots);
  std::size_t mask_ = kInitialSlots - 1;
  std::size_t size_ = 0;
};

}  // namespace leantwin::kernel
