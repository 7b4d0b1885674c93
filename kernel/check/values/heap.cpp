#include "kernel/check/values/heap.h"

#include <sys/resource.h>

#include <algorithm>

#include "kernel/check/failure.h"

namespace leantwin::kernel {
namespace {

// All that a Value can address.
constexpr std::size_t kHeapCapacity = (std::size_t{1} << 32U) * sizeof(Value) - (4U << 20U);
constexpr std::uint32_t kInitialTableSize = 1024;
constexpr std::size_t kRetainedBytes = std::size_t{64} << 20U;
// Growth is in steps this small so that an oversized payload always reaches `grow_heap`.
constexpr std::size_t kMaxFreeWords = Node::kMaxSize;

// What `ulimit -v` and `ulimit -d` allow the process.
std::size_t granted_memory() {
  std::size_t bytes = SIZE_MAX;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
  }
  return bytes;
}

}  // namespace

Heap::Heap(const Options& options)
    : options_(options),
      region_(kHeapCapacity),
      words_(reinterpret_cast<Value*>(region_.data())),
      table_mask_(kInitialTableSize - 1) {
  clear();
}

void Heap::clear() {
  while (table_mask_ >= kInitialTableSize && count_ < table_mask_ / 8) table_mask_ /= 2;
  table_.assign(std::size_t{table_mask_} + 1, Slot{});
  count_ = 0;
  hash_mask_ = options_.colliding_hashes ? 0x3E0 : UINT32_MAX;
  region_.shrink(kRetainedBytes);
  // `none` is a node of depth zero, so that a closure may capture a gap.
  region_.ensure(sizeof(Node));
  (*this)[Value::none] = {static_cast<std::uint32_t>(Kind::level_zero), 0, {}, {}, {}, {}};
  top_ = end_ = kHeaderWords;
}

// The tables take about as much again, and other threads have heaps too.
std::size_t Heap::max_bytes() const {
  static const std::size_t granted = granted_memory();
  return std::min({options_.max_memory_bytes, kHeapCapacity, granted / 4});
}

void Heap::grow_heap(std::size_t words) {
  const std::size_t limit = max_bytes() / sizeof(Value);
  if (words > Node::kMaxSize || top_ + words > limit) {
    fail(Reason::memory_limit, "its values outgrew the memory limit");
  }
  region_.ensure((top_ + words) * sizeof(Value));
  end_ = static_cast<std::uint32_t>(
      std::min({region_.usable() / sizeof(Value), limit, top_ + kMaxFreeWords}));
}

void Heap::place(Slot slot) {
  std::uint32_t at = slot.hash & table_mask_;
  while (table_[at].value != Value::none) at = (at + 1) & table_mask_;
  table_[at] = slot;
}

void Heap::grow_table() {
  std::vector<Slot> old(2 * table_.size());
  old.swap(table_);
  table_mask_ = static_cast<std::uint32_t>(table_.size() - 1);
  for (const Slot slot : old) {
    if (slot.value != Value::none) place(slot);
  }
}

}  // namespace leantwin::kernel
