#include "kernel/term/region.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <new>

namespace leantwin {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;
// Below this size a region is spared huge pages, which take longer to clear than a small file
// takes to check.
constexpr std::size_t kSmallRegion = std::size_t{256} << 10U;

std::size_t usable_size_for(std::size_t size) {
  return size <= kSmallRegion ? kSmallRegion : (size + kHugePage - 1) / kHugePage * kHugePage;
}

}  // namespace

Region::Region(std::size_t capacity) : capacity_(std::max(usable_size_for(capacity), kHugePage)) {
  for (;; capacity_ = usable_size_for(capacity_ / 4)) {
    if (capacity_ < kHugePage) throw std::bad_alloc();
    mapping_ = mmap(nullptr, capacity_ + kHugePage, PROT_NONE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping_ != MAP_FAILED) break;
    if (capacity_ == kHugePage) throw std::bad_alloc();
  }
  const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(mapping_) % kHugePage;
  data_ = static_cast<std::byte*>(mapping_) + (kHugePage - misalignment) % kHugePage;
  madvise(data_, capacity_, MADV_HUGEPAGE);
}

Region::~Region() {
  munmap(mapping_, capacity_ + kHugePage);
}

void Region::grow(std::size_t size) {
  const std::size_t wanted = usable_size_for(size);
  if (wanted > capacity_ ||
      mprotect(data_ + usable_, wanted - usable_, PROT_READ | PROT_WRITE) != 0) {
    throw std::bad_alloc();
  }
  usable_ = wanted;
}

void Region::shrink(std::size_t size) {
  const std::size_t kept = usable_size_for(size);
  if (kept >= usable_) return;
  madvise(data_ + kept, usable_ - kept, MADV_DONTNEED);
  mprotect(data_ + kept, usable_ - kept, PROT_NONE);
  usable_ = kept;
}

}  // namespace leantwin
