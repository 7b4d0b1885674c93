#include "kernel/term/region.h"

#include <sys/auxv.h>
#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <mutex>
#include <new>

#include "kernel/term/memory.h"

namespace leantwin {
namespace {

constexpr int kAnonymous = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
constexpr std::size_t kHugePage = std::size_t{2} << 20U;
// Below this size a region is spared huge pages, which take longer to clear than a small file
// takes to check.
constexpr std::size_t kSmallRegion = std::size_t{256} << 10U;

std::size_t usable_size_for(std::size_t size) {
  return size <= kSmallRegion ? kSmallRegion : (size + kHugePage - 1) / kHugePage * kHugePage;
}

// Under `ulimit -v` even a reservation counts. A region then only picks its range, in a part of the
// address space that Linux gives to nothing else: above a program's heap, and below all its layouts
// of mappings, which begin at a sixth of the whole or higher.
class UnreservedRanges {
 public:
  std::byte* take(std::size_t size) {
    const std::lock_guard guard(lock_);
    // The program's arguments lie at the very top.
    const std::uintptr_t whole = std::bit_ceil(getauxval(AT_EXECFN));
    std::uintptr_t start = whole / 64;
    for (const auto& [taken, end] : ranges_) {
      if (start + size <= taken) break;
      start = end;
    }
    if (start + size > whole / 8) throw std::bad_alloc();
    ranges_.emplace(start, start + size);
    return reinterpret_cast<std::byte*>(start);  // NOLINT(performance-no-int-to-ptr)
  }

  void give_back(const std::byte* start) {
    const std::lock_guard guard(lock_);
    ranges_.erase(reinterpret_cast<std::uintptr_t>(start));
  }

 private:
  std::mutex lock_;
  std::map<std::uintptr_t, std::uintptr_t> ranges_;  // from start to end
};

UnreservedRanges& unreserved_ranges() {
  static UnreservedRanges ranges;
  return ranges;
}

// Never over another mapping.
bool map_exactly(std::byte* start, std::size_t size) {
  void* mapped = mmap(start, size, PROT_READ | PROT_WRITE, kAnonymous, -1, 0);
  if (mapped == start) {
    madvise(start, size, MADV_HUGEPAGE);
  } else if (mapped != MAP_FAILED) {
    munmap(mapped, size);
  }
  return mapped == start;
}

}  // namespace

Region::Region(std::size_t capacity)
    : capacity_(
          std::max(usable_size_for(std::min(capacity, address_space_limit().value_or(SIZE_MAX))),
                   kHugePage)) {
  if (address_space_limit()) {
    data_ = unreserved_ranges().take(capacity_ + kHugePage);
    return;
  }
  // Valgrind and some kernels give a process far less address space than is usual.
  while ((mapping_ = mmap(nullptr, capacity_ + kHugePage, PROT_NONE, kAnonymous, -1, 0)) ==
         MAP_FAILED) {
    if (capacity_ < 2 * kHugePage) throw std::bad_alloc();
    capacity_ = usable_size_for(capacity_ / 2);
  }
  const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(mapping_) % kHugePage;
  data_ = static_cast<std::byte*>(mapping_) + (kHugePage - misalignment) % kHugePage;
  madvise(data_, capacity_, MADV_HUGEPAGE);
}

Region::~Region() {
  if (mapping_ != nullptr) {
    munmap(mapping_, capacity_ + kHugePage);
    return;
  }
  if (usable_ > 0) munmap(data_, usable_);
  unreserved_ranges().give_back(data_);
}

void Region::grow(std::size_t size) {
  const std::size_t wanted = usable_size_for(size);
  if (wanted > capacity_) throw std::bad_alloc();
  const bool has_grown = mapping_ == nullptr ? map_exactly(data_ + usable_, wanted - usable_)
                                             : mprotect(data_ + usable_, wanted - usable_,
                                                        PROT_READ | PROT_WRITE) == 0;
  if (!has_grown) throw std::bad_alloc();
  usable_ = wanted;
}

void Region::shrink(std::size_t size) {
  const std::size_t kept = usable_size_for(size);
  if (kept >= usable_) return;
  if (mapping_ == nullptr) {
    munmap(data_ + kept, usable_ - kept);
  } else {
    madvise(data_ + kept, usable_ - kept, MADV_DONTNEED);
    mprotect(data_ + kept, usable_ - kept, PROT_NONE);
  }
  usable_ = kept;
}

}  // namespace leantwin
