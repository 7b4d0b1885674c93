#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace leantwin::kernel {

// An exact map from two 32-bit keys. A missing entry reads as `Mapped{}`, which is never stored.
template <class Mapped>
class PairTable {
 public:
  template <class First, class Second>
  [[nodiscard]] Mapped find(First first, Second second) const {
    return slots_[position(static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(second))]
        .mapped;
  }

  template <class First, class Second>
  void set(First first, Second second, Mapped mapped) {
    if (++size_ > mask_ / 2) [[unlikely]]
      grow();
    const Slot slot{static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(second), mapped};
    slots_[position(slot.first, slot.second)] = slot;
  }

  // Gives each key to `update`, which may change it. An entry goes if one of its keys becomes zero.
  template <class Key, class Update>
  void update_keys(Update update) {
    std::vector<Slot> kept;
    for (const Slot& slot : slots_) {
      std::array keys{Key{slot.first}, Key{slot.second}};
      if (slot.mapped == Mapped{}) continue;
      std::for_each(keys.begin(), keys.end(), update);
      if (keys[0] == Key{} || keys[1] == Key{}) continue;
      kept.push_back(
          {static_cast<std::uint32_t>(keys[0]), static_cast<std::uint32_t>(keys[1]), slot.mapped});
    }
    clear();
    for (const Slot& slot : kept) set(slot.first, slot.second, slot.mapped);
  }

  // Keeps room for about as many entries as it had.
  void clear() {
    if (size_ == 0) return;
    while (mask_ >= kInitialSlots && size_ < mask_ / 8) mask_ /= 2;
    slots_.assign(mask_ + 1, Slot{});
    size_ = 0;
  }

 private:
  struct Slot {
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    Mapped mapped{};
  };
  static constexpr std::size_t kInitialSlots = 256;

  [[nodiscard]] std::size_t position(std::uint32_t first, std::uint32_t second) const {
    std::size_t at = ((std::uint64_t{second} << 29U) + first) * 0x9E3779B97F4A7C15ULL >> 36U;
    for (;; ++at) {
      at &= mask_;
      const Slot& slot = slots_[at];
      if ((slot.first == first && slot.second == second) || slot.mapped == Mapped{}) return at;
    }
  }

  [[gnu::noinline]] void grow() {
    std::vector<Slot> old(2 * (mask_ + 1));
    old.swap(slots_);
    mask_ = slots_.size() - 1;
    for (const Slot& slot : old) {
      if (slot.mapped != Mapped{}) slots_[position(slot.first, slot.second)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kInitialSlots);
  std::size_t mask_ = kInitialSlots - 1;
  std::size_t size_ = 0;
};

}  // namespace leantwin::kernel
