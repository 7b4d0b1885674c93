#pragma once

#include <cstdint>
#include <span>

#include "kernel/term/name.h"

namespace leantwin {

enum class LevelKind : std::uint8_t { zero, succ, max, imax, param, mvar };

namespace detail {
struct LevelNode {
  Offset first;
  Offset second;
  LevelKind kind;
  bool has_param;
  bool has_mvar;
};
struct LevelsNode {
  std::size_t size;
};
}  // namespace detail

// A universe level, as written. Levels are interned, so `==` is syntactic. The default is zero.
class Level : public detail::Handle<detail::LevelNode> {
 public:
  using Handle::Handle;

  [[nodiscard]] LevelKind kind() const { return node_ == nullptr ? LevelKind::zero : node_->kind; }
  [[nodiscard]] bool has_param() const { return node_ != nullptr && node_->has_param; }
  [[nodiscard]] bool has_mvar() const { return node_ != nullptr && node_->has_mvar; }

  [[nodiscard]] Level pred() const { return child(node_->first); }  // succ
  [[nodiscard]] Level lhs() const { return child(node_->first); }   // max, imax
  [[nodiscard]] Level rhs() const { return child(node_->second); }  // max, imax
  [[nodiscard]] Name name() const {                                 // param, mvar
    return Name(detail::follow_optional<detail::NameNode>(node_, node_->first));
  }

 private:
  [[nodiscard]] Level child(detail::Offset offset) const {
    return Level(detail::follow_optional<detail::LevelNode>(node_, offset));
  }
};

// The interned level arguments of a constant. The default is empty.
class Levels : public detail::Handle<detail::LevelsNode> {
 public:
  using Handle::Handle;

  [[nodiscard]] std::size_t size() const { return node_ == nullptr ? 0 : node_->size; }
  [[nodiscard]] bool empty() const { return node_ == nullptr; }
  [[nodiscard]] const Level* begin() const {
    return node_ == nullptr ? nullptr : detail::trailing<Level>(node_);
  }
  [[nodiscard]] const Level* end() const { return begin() + size(); }
  Level operator[](std::size_t index) const { return begin()[index]; }
  [[nodiscard]] std::span<const Level> span() const { return {begin(), size()}; }
};

}  // namespace leantwin

template <>
struct std::hash<leantwin::Level> : leantwin::detail::HandleHash {};
template <>
struct std::hash<leantwin::Levels> : leantwin::detail::HandleHash {};
