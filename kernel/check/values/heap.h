#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "kernel/check/options.h"
#include "kernel/check/values/index.h"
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

  // The one node of this kind and payload. `flags` are given to it if it is new; an application
  // takes its own from its head.
  template <Kind kKind>
  [[gnu::always_inline]] inline Value intern(Values payload, Digest digest, unsigned flags);
  template <Kind kKind>
  Value intern(Values payload, unsigned flags) {
    return intern<kKind>(payload, Digest(kKind, payload), flags);
  }
  template <Kind kKind, std::size_t kSize>
  Value intern(const Value (&payload)[kSize], unsigned flags) {  // NOLINT(*-avoid-c-arrays)
    return intern<kKind>(payload, Digest(kKind, payload), flags);
  }

  // A head that is no application, then at least one argument.
  Value app(Values spine) { return intern<Kind::app>(spine, 0); }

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
  static bool has_payload(const Node& node, Values payload) {
    const Value* words = node.payload();
    for (std::size_t i = 1; i < payload.size(); i += 2) {
      if (std::memcmp(words + i - 1, &payload[i - 1], 2 * sizeof(Value)) != 0) return false;
    }
    return payload.empty() || words[payload.size() - 1] == payload.back();
  }
  static unsigned flags_under(const Node& head) {
    if (head.has(Node::kRigid)) return Node::kCoreNormal | Node::kNormal;
    return head.has(Node::kFolded) ? Node::kCoreNormal : 0;
  }
  template <Kind kKind>
  Value add(Values payload, unsigned flags, Index::Slot& slot, std::uint32_t tag);
  void enlarge_index();
  void index_all();
  void grow_heap(std::size_t words);

  const Options& options_;
  Region region_;
  Value* words_;
  std::uint32_t top_ = 0;
  std::uint32_t end_ = 0;
  Index index_;
};

template <Kind kKind>
Value Heap::intern(Values payload, Digest digest, unsigned flags) {
  const std::size_t shape = payload.size() << Node::kKindBits | static_cast<std::size_t>(kKind);
  const auto matches = [&](Value value) {
    const Node& candidate = (*this)[value];
    return candidate.shape == shape && has_payload(candidate, payload);
  };
  return index_.find(digest, matches, [&](Index::Slot& slot, std::uint32_t tag) {
    return add<kKind>(payload, flags, slot, tag);
  });
}

template <Kind kKind>
[[gnu::noinline]] Value Heap::add(Values payload, unsigned flags, Index::Slot& slot,
                                  std::uint32_t tag) {
  if (payload.size() + kHeaderWords > end_ - top_) [[unlikely]]
    grow_heap(payload.size() + kHeaderWords);
  const auto size = static_cast<std::uint32_t>(payload.size());
  const Value value = top();
  Node& node = (*this)[value];
  std::uint32_t deepest = 0;
  std::copy_n(payload.data(), raw_words(kKind, size), node.payload());
  for (std::size_t i = raw_words(kKind, size); i < payload.size(); ++i) {
    const Value child = payload[i];
    node.payload()[i] = child;
    deepest = std::max(deepest, (*this)[child].state);
  }
  const std::uint32_t depth =
      kKind == Kind::local ? as::Local(node).level() + 1 : deepest >> Node::kFlagBits;
  if constexpr (kKind == Kind::app) flags = flags_under((*this)[payload[0]]);
  node = {size << Node::kKindBits | static_cast<std::uint32_t>(kKind),
          depth << Node::kFlagBits | flags,
          {},
          {},
          {}};
  top_ += kHeaderWords + size;
  slot = {tag, value};
  index_.prefetch(value);
  if (index_.is_full_after_one_more()) [[unlikely]]
    enlarge_index();
  return value;
}

}  // namespace leantwin::kernel
