#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "kernel/check/values/value.h"

namespace leantwin::kernel {

// Which words of the heap survive a collection, and where they lie once they are packed together.
class Relocation {
 public:
  explicit Relocation(Value top) : bits_(static_cast<std::size_t>(top) / kWidth + 1) {}

  [[nodiscard]] bool keeps(Value value) const {
    const auto word = static_cast<std::uint32_t>(value);
    return (bits_[word / kWidth] >> word % kWidth & 1U) != 0;
  }
  void keep(std::uint32_t first, std::uint32_t count) {
    for (const std::uint32_t end = first + count; first < end;) {
      const std::uint32_t run = std::min(end - first, kWidth - first % kWidth);
      bits_[first / kWidth] |= (~std::uint64_t{0} >> (kWidth - run)) << first % kWidth;
      first += run;
    }
  }

  // The first word that is kept from `word` on, or `end`.
  [[nodiscard]] std::uint32_t next(std::uint32_t word, std::uint32_t end) const {
    for (; word < end; word += kWidth - word % kWidth) {
      const std::uint64_t rest = bits_[word / kWidth] >> word % kWidth;
      if (rest != 0) return word + static_cast<std::uint32_t>(std::countr_zero(rest));
    }
    return end;
  }

  // Keeps all that lies below `mark` too, and nothing more after that.
  void finish(Value mark) {
    mark_ = mark;
    keep(0, static_cast<std::uint32_t>(mark));
    std::uint32_t total = 0;
    for (const std::uint64_t group : bits_) {
      before_.push_back(total);
      total += static_cast<std::uint32_t>(std::popcount(group));
    }
  }
  // A value that was freed becomes `none`.
  void update(Value& value) const {
    if (value >= mark_)
      value = keeps(value) ? packed(static_cast<std::uint32_t>(value)) : Value::none;
  }

 private:
  static constexpr std::uint32_t kWidth = 64;

  [[nodiscard]] Value packed(std::uint32_t word) const {
    const std::uint64_t below = bits_[word / kWidth] & ((std::uint64_t{1} << word % kWidth) - 1);
    return Value{before_[word / kWidth] + static_cast<std::uint32_t>(std::popcount(below))};
  }

  Value mark_ = Value::none;
  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> before_;
};

}  // namespace leantwin::kernel
