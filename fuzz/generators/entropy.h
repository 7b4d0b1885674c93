#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>

namespace leantwin::fuzz {

// The source of every choice in a case. It gives the same answers on every platform.
class Entropy {
 public:
  explicit Entropy(std::uint64_t seed) : state_(seed) { state_ = scramble(); }
  // A small choice reads one byte, so that a coverage-guided fuzzer can change it alone. After the
  // last byte comes a fixed pseudo-random stream. `bytes` must outlive this.
  explicit Entropy(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  std::uint64_t word() { return draw(sizeof(std::uint64_t)); }

  // `bound` is positive.
  std::size_t below(std::size_t bound) { return draw(bound <= 0x100 ? 1 : 4) % bound; }
  std::size_t between(std::size_t least, std::size_t most) {
    return least + below(most - least + 1);
  }
  bool one_in(std::size_t odds) { return below(odds) == odds - 1; }
  bool percent(std::size_t share) { return below(100) >= 100 - share; }

  // `items` is not empty.
  template <class Items>
  auto pick(const Items& items) {
    return std::data(items)[below(std::size(items))];
  }
  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }

  // An item drawn in proportion to `weight(item)`, which is positive for at least one.
  template <class Items, class Weight>
  const auto& weighted(const Items& items, Weight weight) {
    std::size_t total = 0;
    for (const auto& item : items) total += weight(item);
    std::size_t rest = below(total);
    auto chosen = std::begin(items);
    for (; rest >= weight(*chosen); ++chosen) rest -= weight(*chosen);
    return *chosen;
  }

 private:
  std::uint64_t draw(std::size_t size) {
    if (bytes_.size() < size) return scramble();
    std::uint64_t value = 0;
    for (const std::uint8_t byte : bytes_.first(size)) value = value << 8U | byte;
    bytes_ = bytes_.subspan(size);
    return value;
  }

  // SplitMix64
  std::uint64_t scramble() {
    std::uint64_t value = state_ += 0x9E3779B97F4A7C15U;
    value = (value ^ value >> 30U) * 0xBF58476D1CE4E5B9U;
    value = (value ^ value >> 27U) * 0x94D049BB133111EBU;
    return value ^ value >> 31U;
  }

  std::span<const std::uint8_t> bytes_;
  std::uint64_t state_ = 0;
};

}  // namespace leantwin::fuzz
