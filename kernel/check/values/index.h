// The table in which the heap finds a node again.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "kernel/check/values/value.h"
#include "kernel/term/region.h"

namespace leantwin::kernel {

// What places a node in the index. It takes in the payload from the last word to the first, which
// is the order in which evaluation finds the words.
class Digest {
 public:
  explicit Digest(Kind kind) : state_(static_cast<std::uint64_t>(kind) << 56U) {}
  Digest(Kind kind, Values payload) : Digest(kind) {
    if (kind == Kind::nat && payload.size() > kLongNumeral) {
      state_ = std::hash<std::string_view>{}(
          {reinterpret_cast<const char*>(payload.data()), payload.size_bytes()});
      return;
    }
    const std::size_t raw = raw_words(kind, static_cast<std::uint32_t>(payload.size()));
    for (std::size_t i = payload.size(); i-- > raw;) add(payload[i]);
    for (std::size_t i = raw; i-- > 0;) add_raw(payload[i]);
  }
  void add_raw(Value word) {
    state_ = (state_ + static_cast<std::uint32_t>(word)) * 0x9E3779B97F4A7C15ULL;
  }
  void add(Value child) {
    add_raw(child);
    youngest_ = std::max(youngest_, child);
  }
  [[nodiscard]] std::uint32_t hash() const { return static_cast<std::uint32_t>(state_ >> 32U); }
  [[nodiscard]] Value youngest() const { return youngest_; }

 private:
  static constexpr std::size_t kLongNumeral = 16;

  std::uint64_t state_;
  Value youngest_ = Value::none;
};

// A slot chosen by hash alone is a cache miss. Most nodes are built on a young child, so a node's
// first choice of slot follows the position of its youngest one, and is near the slots last used.
class Index {
 public:
  struct Slot {
    std::uint32_t tag;  // bits of the hash, below the generation in which the slot was filled
    Value value;
  };

  // The value with this digest that `matches`, or else the result of `add` on an empty slot and
  // the tag that it is to get.
  template <class Matches, class Add>
  [[gnu::always_inline]] Value find(Digest digest, Matches matches, Add add) {
    const std::uint32_t hash = digest.hash() & hash_mask_;
    const std::uint32_t tag = hash >> kGenerationBits | generation_;
    const std::size_t near =
        static_cast<std::uint32_t>(digest.youngest()) / kWordsPerSlot + (hash >> kNearShift);
    for (std::size_t at = near;; at = at + 1 == near + kTriesNear ? kFar + hash : at + 1) {
      Slot& slot = slots_[at & mask_];
      if (slot.tag == tag) {
        if (matches(slot.value)) [[likely]]
          return slot.value;
      } else if (slot.tag < generation_) {
        return add(slot, tag);
      }
    }
  }

  // Counts a slot that was filled. Past half of them, the caller must `enlarge` and add all again.
  [[nodiscard]] bool is_full_after_one_more() { return --room_ == 0; }
  void enlarge();
  // Takes no time: the slots of earlier generations count as empty.
  void clear();
  // Also gives back the memory of a table that a long computation has grown.
  void reset(bool colliding_hashes);

  // Asks for the slots that the parents of a new value will want.
  void prefetch(Value value) const {
    __builtin_prefetch(slots_ +
                       ((static_cast<std::uint32_t>(value) / kWordsPerSlot + kAhead) & mask_));
  }

 private:
  static constexpr unsigned kGenerationBits = 8;
  static constexpr std::uint32_t kFirstGeneration = 1U << (32 - kGenerationBits);
  static constexpr std::uint32_t kWordsPerSlot = 4;
  static constexpr unsigned kNearShift = 22;      // leaves the hash a choice of 1,024 slots
  static constexpr std::uint32_t kTriesNear = 4;  // then the hash alone chooses
  static constexpr std::size_t kFar = std::size_t{1}
                                      << 33U;  // above every near slot, and masked off
  static constexpr std::uint32_t kAhead = (1U << (32 - kNearShift)) + 64;
  static constexpr std::uint32_t kInitialSlots = 4096;

  void resize(std::size_t slots);

  Region region_{std::size_t{4} << 30U};
  Slot* slots_ = reinterpret_cast<Slot*>(region_.data());
  std::uint32_t mask_ = 0;
  std::uint32_t room_ = 0;
  std::uint32_t generation_ = 0;
  std::uint32_t hash_mask_ = 0;
};

}  // namespace leantwin::kernel
