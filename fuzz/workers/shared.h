#pragma once

#include <sys/mman.h>

#include <new>
#include <type_traits>

namespace leantwin::fuzz {

// A value that a process and the workers it forks afterwards all see. Make it of atomics.
template <class Value>
class Shared {
  static_assert(std::is_trivially_destructible_v<Value>);

 public:
  Shared() {
    void* pages =
        ::mmap(nullptr, sizeof(Value), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    value_ = new (pages) Value();
  }
  ~Shared() { ::munmap(value_, sizeof(Value)); }
  Shared(const Shared&) = delete;
  Shared& operator=(const Shared&) = delete;

  Value* operator->() const { return value_; }

 private:
  Value* value_;
};

}  // namespace leantwin::fuzz
