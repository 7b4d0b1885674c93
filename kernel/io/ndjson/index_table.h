#pragma once

#include <cstdint>
#include <map>

#include "kernel/term/region.h"

namespace leantwin::io::ndjson {

// What an export has defined, by its index. `Value{}` is all zero bytes, and means undefined. The
// table is flat while indices stay near their count, so memory follows the count, not the indices.
template <class Value>
class IndexTable {
 public:
  [[nodiscard]] Value find(std::uint64_t index) const {
    if (index < flat_size_ && flat()[index] != Value{}) [[likely]]
      return flat()[index];
    return find_sparse(index);
  }

  // Null unless the entry is in the flat part.
  [[nodiscard]] const Value* flat_entry(std::uint64_t index) const {
    return index < flat_size_ ? flat() + index : nullptr;
  }

  // How often `define` has been called.
  [[nodiscard]] std::uint64_t count() const { return count_; }

  // False if the index is taken.
  [[nodiscard]] bool define(std::uint64_t index, Value value) {
    ++count_;
    if (index >= flat_size_ || !sparse_.empty()) [[unlikely]]
      return define_slowly(index, value);
    if (flat()[index] != Value{}) return false;
    flat()[index] = value;
    return true;
  }

 private:
  static constexpr std::uint64_t kMostFlat = (std::uint64_t{8} << 30U) / sizeof(Value);

  [[nodiscard]] Value* flat() const { return reinterpret_cast<Value*>(region_.data()); }

  [[nodiscard, gnu::noinline]] Value find_sparse(std::uint64_t index) const {
    const auto found = sparse_.find(index);
    return found == sparse_.end() ? Value{} : found->second;
  }

  [[gnu::noinline]] bool define_slowly(std::uint64_t index, Value value) {
    constexpr std::uint64_t kSpread = 8;
    constexpr std::uint64_t kSlack = 1U << 16U;
    if (find(index) != Value{}) return false;
    if (index < kMostFlat && index < count_ * kSpread + kSlack) {
      region_.ensure((index + 1) * sizeof(Value));
      flat_size_ = region_.usable() / sizeof(Value);
    }
    (index < flat_size_ ? flat()[index] : sparse_[index]) = value;
    return true;
  }

  Region region_{kMostFlat * sizeof(Value)};
  std::uint64_t flat_size_ = 0;
  std::uint64_t count_ = 0;
  std::map<std::uint64_t, Value> sparse_;
};

}  // namespace leantwin::io::ndjson
