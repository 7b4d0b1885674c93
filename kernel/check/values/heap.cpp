#include "kernel/check/values/heap.h"

#include <sys/resource.h>

#include <algorithm>

#include "kernel/check/failure.h"

namespace leantwin::kernel {
namespace {

// All that a Value can address.
constexpr std::size_t kHeapCapacity = (std::size_t{1} << 32U) * sizeof(Value) - (4U << 20U);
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
    : options_(options), region_(kHeapCapacity), words_(reinterpret_cast<Value*>(region_.data())) {
  clear();
}

void Heap::clear() {
  index_.reset(options_.colliding_hashes);
  region_.shrink(kRetainedBytes);
  // `none` is a node of depth zero, so that a closure may capture a gap.
  region_.ensure(sizeof(Node));
  (*this)[Value::none] = {static_cast<std::uint32_t>(Kind::level_zero), 0, {}, {}, {}};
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

void Heap::enlarge_index() {
  index_.enlarge();
  index_all();
}

// Into an empty index, which has room for them.
void Heap::index_all() {
  for (std::uint32_t at = kHeaderWords; at < top_;) {
    const Node& node = (*this)[Value{at}];
    index_.find(
        Digest(node.kind(), {node.payload(), node.size()}), [](Value) { return false; },
        [&](Index::Slot& slot, std::uint32_t tag) { return (slot = {tag, Value{at}}).value; });
    (void)index_.is_full_after_one_more();
    at += kHeaderWords + node.size();
  }
}

}  // namespace leantwin::kernel
