// Terms of one TermStore lie in one address range, children before parents, so a node names a
// child by its distance in words: half the size of a pointer, and no store is needed to follow it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace leantwin::detail {

inline constexpr std::size_t kWord = 8;

// Words back from the referring node. Zero refers to nothing.
enum class Offset : std::uint32_t { none = 0 };

template <class Child>
const Child* follow(const void* from, Offset offset) {
  return reinterpret_cast<const Child*>(static_cast<const std::byte*>(from) -
                                        static_cast<std::size_t>(offset) * kWord);
}

template <class Child>
const Child* follow_optional(const void* from, Offset offset) {
  return offset == Offset::none ? nullptr : follow<Child>(from, offset);
}

inline Offset offset_to(const void* from, const void* child) {
  if (child == nullptr) return Offset::none;
  const auto bytes = static_cast<const std::byte*>(from) - static_cast<const std::byte*>(child);
  return static_cast<Offset>(static_cast<std::size_t>(bytes) / kWord);
}

// What follows a node of variable size.
template <class Item, class Node>
const Item* trailing(const Node* node) {
  return reinterpret_cast<const Item*>(node + 1);
}

// A handle compares by the identity of its node.
template <class Node>
class Handle {
 public:
  Handle() = default;
  explicit Handle(const Node* node) : node_(node) {}
  [[nodiscard]] const Node* node() const { return node_; }
  bool operator==(const Handle&) const = default;

 protected:
  const Node* node_ = nullptr;
};

struct HandleHash {
  template <class Node>
  std::size_t operator()(Handle<Node> handle) const {
    return reinterpret_cast<std::uintptr_t>(handle.node()) / kWord;
  }
};

}  // namespace leantwin::detail
