// Frees the garbage of a long computation. Only values younger than a mark move, so the callers
// above the one that took the mark may keep theirs in plain variables.
#include <algorithm>
#include <bit>
#include <cstring>

#include "kernel/check/values/heap.h"

namespace leantwin::kernel {
namespace {

std::uint32_t footprint(const Node& node) {
  return kHeaderWords + node.size();
}

std::span<Value> children(Node& node) {
  return std::span(node.payload(), node.size()).subspan(raw_words(node.kind(), node.size()));
}

// One bit for each word of the heap, set where a live node starts or continues.
class LiveWords {
 public:
  explicit LiveWords(Value top) : bits_(static_cast<std::size_t>(top) / kWidth + 1) {}

  [[nodiscard]] bool contains(Value value) const {
    const auto word = static_cast<std::uint32_t>(value);
    return (bits_[word / kWidth] >> word % kWidth & 1U) != 0;
  }
  void add(std::uint32_t first, std::uint32_t count) {
    for (const std::uint32_t end = first + count; first < end;) {
      const std::uint32_t run = std::min(end - first, kWidth - first % kWidth);
      bits_[first / kWidth] |= (~std::uint64_t{0} >> (kWidth - run)) << first % kWidth;
      first += run;
    }
  }

  // The first live word from `word` on, or `end`.
  [[nodiscard]] std::uint32_t next(std::uint32_t word, std::uint32_t end) const {
    for (; word < end; word += kWidth - word % kWidth) {
      const std::uint64_t rest = bits_[word / kWidth] >> word % kWidth;
      if (rest != 0) return word + static_cast<std::uint32_t>(std::countr_zero(rest));
    }
    return end;
  }

  void count() {
    std::uint32_t total = 0;
    for (const std::uint64_t group : bits_) {
      before_.push_back(total);
      total += static_cast<std::uint32_t>(std::popcount(group));
    }
  }
  // Where a value lies once the live words are packed together.
  [[nodiscard]] Value packed(Value value) const {
    if (!contains(value)) return Value::none;
    const auto word = static_cast<std::uint32_t>(value);
    const std::uint64_t below = bits_[word / kWidth] & ((std::uint64_t{1} << word % kWidth) - 1);
    return Value{before_[word / kWidth] + static_cast<std::uint32_t>(std::popcount(below))};
  }

 private:
  static constexpr std::uint32_t kWidth = 64;
  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> before_;
};

// A normal form stays alive with its value, which keeps evaluation shared. The single steps on the
// way to it do not: they are the history that we mean to drop.
LiveWords trace(const Heap& heap, std::span<Value* const> roots) {
  LiveWords live(heap.top());
  std::vector<Value> pending;
  const auto reach = [&](Value value) {
    if (live.contains(value)) return;
    live.add(static_cast<std::uint32_t>(value), footprint(heap[value]));
    pending.push_back(value);
  };
  for (const Value* root : roots) reach(*root);
  while (!pending.empty()) {
    Node& node = heap[pending.back()];
    pending.pop_back();
    for (const Value child : children(node)) reach(child);
    reach(node.normal);
  }
  return live;
}

}  // namespace

void Heap::collect(Value mark, std::span<Value* const> roots, std::span<Value* const> weak_roots) {
  LiveWords live = trace(*this, roots);
  live.add(0, static_cast<std::uint32_t>(mark));
  live.count();
  const auto relocate = [&](Value& value) {
    if (value >= mark) value = live.packed(value);
  };
  for (Value* root : roots) relocate(*root);
  for (Value* root : weak_roots) relocate(*root);

  std::fill(table_.begin(), table_.end(), Slot{});
  count_ = 0;
  (*this)[Value::none].first_parent = Value::none;
  const std::uint32_t old_top = top_;
  top_ = kHeaderWords;
  for (std::uint32_t from = top_; (from = live.next(from, old_top)) < old_top;) {
    const std::uint32_t words = footprint((*this)[Value{from}]);
    if (from != top_) std::memmove(words_ + top_, words_ + from, words * sizeof(Value));
    Node& node = (*this)[top()];
    for (Value& child : children(node)) relocate(child);
    relocate(node.type);
    if (!node.is(Kind::local)) relocate(node.reduct);
    relocate(node.normal);
    if (node.type == Value::none) node.state &= ~std::uint32_t{Node::kChecked};
    node.first_parent = Value::none;
    if (Value& first = (*this)[youngest(children(node))].first_parent; first == Value::none) {
      first = top();
    } else {
      place({hash(node.shape, {node.payload(), node.size()}), top()});
      if (++count_ > table_mask_ / 2) grow_table();
    }
    top_ += words;
    from += words;
  }
  end_ = top_;
}

}  // namespace leantwin::kernel
