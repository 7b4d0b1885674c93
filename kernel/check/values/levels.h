// Universe levels as values. Their parameters are numbered by position in the declaration that is
// being checked. The constructors simplify, so that a level that is always zero is `zero`.
#pragma once

#include <cstdint>

#include "kernel/check/values/heap.h"

namespace leantwin::kernel::level {

inline Value zero(Heap& heap) {
  return heap.intern<Kind::level_zero>({}, 0);
}
inline Value param(Heap& heap, std::uint32_t position) {
  return heap.intern<Kind::level_param>({raw_word(position)}, 0);
}
Value add(Heap& heap, Value level, std::uint32_t amount);
Value max(Heap& heap, Value left, Value right);
Value imax(Heap& heap, Value left, Value right);

inline bool is_always_zero(const Heap& heap, Value level) {
  return heap[level].is(Kind::level_zero);
}
inline bool is_never_zero(const Heap& heap, Value level) {
  return heap[level].has(Node::kNeverZero);
}

// Under every assignment. Both are complete.
bool is_at_most(const Heap& heap, Value left, Value right);
bool is_equal(const Heap& heap, Value left, Value right);

}  // namespace leantwin::kernel::level
