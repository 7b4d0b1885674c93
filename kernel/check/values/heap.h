#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <vector>

#include "kernel/check/options.h"
#include "kernel/check/values/relocation.h"
#include "kernel/check/values/views.h"
#include "kernel/term/region.h"

namespace leantwin::kernel {

// Interned values, children before parents.
class Heap {
 public:
  explicit Heap(const Options& options);

  Node& operator[](Value value) const {
    return *reinterpret_cast<Node*>(words_ + static_cast<std::size_t>(value));
  }

  // The one node of this kind and payload. `flags` are given to it if it is new.
  template <Kind kKind>
  Value intern(Values payload, unsigned flags);
  template <Kind kKind>
  Value intern(std::initializer_list<Value> payload, unsigned flags) {
    return intern<kKind>(Values(payload.begin(), payload.size()), flags);
  }

  // A head that is no application, then at least one argument.
  Value app(Values spine) {
    const Node& head = (*this)[spine[0]];
    unsigned flags = 0;
    if (head.has(Node::kRigid)) {
      flags = Node::kCoreNormal | Node::kNormal;
    } else if (head.has(Node::kFolded)) {
      flags = Node::kCoreNormal;
    }
    return intern<Kind::app>(spine, flags);
  }

  [[nodiscard]] Value head(Value value) const {
    const Node& node = (*this)[value];
    return node.is(Kind::app) ? as::App(node).head() : value;
  }
  [[nodiscard]] Values args(Value value) const {
    const Node& node = (*this)[value];
    return node.is(Kind::app) ? as::App(node).args() : Values();
  }

  // Later values are greater than or equal to this.
  [[nodiscard]] Value top() const { return Value{top_}; }
  [[nodiscard]] std::size_t bytes() const { return std::size_t{top_} * sizeof(Value); }

  // Past this, the declaration is declined.
  [[nodiscard]] std::size_t max_bytes() const;

  // Frees every value.
  void clear();

  // Frees the values from `mark` on that `roots` cannot reach, and moves the others. Each such
  // value that is held outside the heap must then go through the result.
  [[nodiscard]] Relocation collect(Value mark, Values roots);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Value value = Value::none;
  };

  [[nodiscard]] std::uint32_t hash(std::uint32_t shape, Values payload) const {
    std::uint64_t state = shape;
    for (const Value word : payload) {
      state = (state + static_cast<std::uint32_t>(word)) * 0x9E3779B97F4A7C15ULL;
    }
    return static_cast<std::uint32_t>(state >> 32U) & hash_mask_;
  }
  static Value youngest(Values children) {
    Value result = Value::none;
    for (const Value child : children) result = std::max(result, child);
    return result;
  }
  void place(Slot slot);
  void grow_table();
  void grow_heap(std::size_t words);

  const Options& options_;
  Region region_;
  Value* words_;
  std::uint32_t top_ = 0;
  std::uint32_t end_ = 0;
  std::vector<Slot> table_;
  std::uint32_t table_mask_ = 0;
  std::uint32_t count_ = 0;
  std::uint32_t hash_mask_ = 0;
};

// Most values are the youngest child of one parent at most, and remember it. The hash table, whose
// every probe is a cache miss, holds only the other parents, and the nodes with no child.
template <Kind kKind>
Value Heap::intern(Values payload, unsigned flags) {
  if (payload.size() + kHeaderWords > end_ - top_) [[unlikely]]
    grow_heap(payload.size() + kHeaderWords);
  const auto size = static_cast<std::uint32_t>(payload.size());
  const std::uint32_t shape = size << Node::kKindBits | static_cast<std::uint32_t>(kKind);
  const auto matches = [&](Value value) {
    const Node& candidate = (*this)[value];
    if (candidate.shape != shape) return false;
    std::uint32_t same = 0;
    while (same < size && candidate.payload()[same] == payload[same]) ++same;
    return same == size;
  };

  const Value value = top();
  Value& first_parent = (*this)[youngest(payload.subspan(raw_words(kKind, size)))].first_parent;
  if (first_parent == Value::none) {
    first_parent = value;
  } else {
    if (matches(first_parent)) return first_parent;
    const std::uint32_t code = hash(shape, payload);
    std::uint32_t at = code & table_mask_;
    for (; table_[at].value != Value::none; at = (at + 1) & table_mask_) {
      if (table_[at].hash == code && matches(table_[at].value)) return table_[at].value;
    }
    table_[at] = {code, value};
    if (++count_ > table_mask_ / 2) [[unlikely]]
      grow_table();
  }

  Node& node = (*this)[value];
  std::uint32_t deepest = 0;
  for (std::uint32_t i = 0; i < size; ++i) {
    node.payload()[i] = payload[i];
    if (i >= raw_words(kKind, size)) deepest = std::max(deepest, (*this)[payload[i]].state);
  }
  const std::uint32_t depth =
      kKind == Kind::local ? as::Local(node).level() + 1 : deepest >> Node::kFlagBits;
  node = {shape, depth << Node::kFlagBits | flags, {}, {}, {}, {}};
  top_ += kHeaderWords + size;
  return value;
}

}  // namespace leantwin::kernel
