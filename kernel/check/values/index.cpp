#include "kernel/check/values/index.h"

namespace leantwin::kernel {
namespace {

constexpr std::size_t kRetainedSlots = std::size_t{1} << 21U;

}  // namespace

void Index::resize(std::size_t slots) {
  region_.ensure(slots * sizeof(Slot));
  mask_ = static_cast<std::uint32_t>(slots - 1);
  clear();
}

void Index::enlarge() {
  resize(2 * (std::size_t{mask_} + 1));
}

void Index::clear() {
  generation_ += kFirstGeneration;
  if (generation_ == 0) {
    std::fill_n(slots_, region_.usable() / sizeof(Slot), Slot{});
    generation_ = kFirstGeneration;
  }
  room_ = mask_ / 2;
}

void Index::reset(bool colliding_hashes) {
  hash_mask_ = colliding_hashes ? 0x3E0 : UINT32_MAX;
  region_.shrink(kRetainedSlots * sizeof(Slot));
  resize(std::clamp<std::size_t>(std::size_t{mask_} + 1, kInitialSlots, kRetainedSlots));
}

}  // namespace leantwin::kernel
