#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace leantwin {

// The first word of a key is never zero.
struct WordPair {
  std::uint64_t first = 0;
  std::uint64_t second = 0;
  bool operator==(const WordPair&) const = default;
};

inline std::uint64_t word_of(const void* node) {
  return reinterpret_cast<std::uintptr_t>(node);
}

// The memo table of a traversal: it only grows, and does not allocate for each entry.
template <class Mapped>
class FlatMap {
 public:
  [[nodiscard]] const Mapped* find(WordPair key) const {
    if (slots_.empty()) return nullptr;
    const Slot& slot = slots_[position(key)];
    return slot.key == key ? &slot.mapped : nullptr;
  }

  // False if the key was there already; its value then stays.
  bool insert(WordPair key, Mapped mapped) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[position(key)];
    if (slot.key == key) return false;
    slot = {key, std::move(mapped)};
    ++size_;
    return true;
  }

 private:
  struct Slot {
    WordPair key{};
    Mapped mapped{};
  };

  [[nodiscard]] std::size_t position(WordPair key) const {
    constexpr std::uint64_t kSpread = 0x9E3779B97F4A7C15ULL;
    std::size_t at = ((key.first * kSpread + key.second) * kSpread) >> 32U;
    for (;; ++at) {
      at &= slots_.size() - 1;
      if (slots_[at].key == key || slots_[at].key.first == 0) return at;
    }
  }

  void grow() {
    std::vector<Slot> old(slots_.empty() ? 32 : slots_.size() * 4);
    old.swap(slots_);
    for (Slot& slot : old) {
      if (slot.key.first != 0) slots_[position(slot.key)] = std::move(slot);
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

}  // namespace leantwin
