#pragma once

#include <cstddef>

namespace leantwin {

// An address range that is made usable as it fills, so what lies in it never moves. New bytes are
// zero. Only the usable part counts against `ulimit -d` or `ulimit -v`.
class Region {
 public:
  explicit Region(std::size_t capacity);
  ~Region();
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

  [[nodiscard]] std::byte* data() const { return data_; }
  [[nodiscard]] std::size_t usable() const { return usable_; }

  // Makes the first `size` bytes usable. Throws std::bad_alloc.
  void ensure(std::size_t size) {
    if (size > usable_) [[unlikely]]
      grow(size);
  }
  // Returns the memory past about `size` bytes to the system.
  void shrink(std::size_t size);

 private:
  void grow(std::size_t size);

  void* mapping_ = nullptr;  // null if the range is only set aside, and mapped as it fills
  std::byte* data_ = nullptr;
  std::size_t capacity_;
  std::size_t usable_ = 0;
};

}  // namespace leantwin
