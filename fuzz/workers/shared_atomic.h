#pragma once

#include <sys/mman.h>

#include <atomic>
#include <new>

namespace leantwin::fuzz {

// A value that a process and the workers it forks afterwards all see.
template <class Value>
class SharedAtomic {
 public:
  explicit SharedAtomic(Value initial) {
    void* page =
        ::mmap(nullptr, sizeof *value_, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (page == MAP_FAILED) throw std::bad_alloc();
    value_ = new (page) std::atomic<Value>(initial);
  }
  ~SharedAtomic() { ::munmap(value_, sizeof *value_); }
  SharedAtomic(const SharedAtomic&) = delete;
  SharedAtomic& operator=(const SharedAtomic&) = delete;

  std::atomic<Value>* operator->() const { return value_; }

 private:
  std::atomic<Value>* value_;
};

}  // namespace leantwin::fuzz
