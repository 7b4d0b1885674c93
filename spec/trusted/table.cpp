#include "spec/trusted/table.h"

namespace leantwin::spec {

void Table::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * (mask_ + 1)));
  mask_ = slots_.size() - 1;
  for (const Slot& slot : old)
    if (is_used(slot)) slots_[position(slot.key)] = slot;
}

// The entries that follow the hole are placed again, so that each can still be found.
void Table::erase(Key key) {
  std::size_t index = position(key);
  slots_[index] = {};
  --used_;
  for (index = (index + 1) & mask_; is_used(slots_[index]); index = (index + 1) & mask_) {
    const Slot moved = std::exchange(slots_[index], {});
    slots_[position(moved.key)] = moved;
  }
}

void Table::clear() {
  const bool is_sparse = mask_ >= least_size_ && 16 * used_ < mask_;
  if (is_sparse) mask_ /= 2;
  used_ = 0;
  if (++generation_ == 0 || slots_.size() > 16 * (mask_ + 1)) {
    slots_ = std::vector<Slot>(mask_ + 1);
    generation_ = 1;
  }
}

}  // namespace leantwin::spec
