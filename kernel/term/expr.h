#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "kernel/term/level.h"
#include "kernel/term/name.h"

namespace leantwin {

enum class ExprKind : std::uint8_t {
  bvar,
  fvar,
  mvar,
  sort,
  constant,
  app,
  lam,
  pi,
  let,
  nat,
  string,
  mdata,
  proj,
};

enum class BinderInfo : std::uint8_t { plain, implicit, strict_implicit, instance };

// How many low de Bruijn indices `Expr::loose_mask` tracks.
inline constexpr std::uint32_t kMaskWidth = 64;

// A loose range of this value means "at least this", and no binder lowers it (B01, B11).
inline constexpr std::uint32_t kSaturatedRange = (1U << 24U) - 1;

namespace detail {
struct ExprNode {
  static constexpr std::uint32_t kKindBits = 0xF;
  static constexpr std::uint32_t kHasLevelParam = 0x10;
  static constexpr std::uint32_t kHasFreeOrMeta = 0x20;
  static constexpr std::uint32_t kInherited = kHasLevelParam | kHasFreeOrMeta;
  static constexpr std::uint32_t kInfoShift = 6;
  static constexpr std::uint32_t kRangeShift = 8;

  std::uint32_t packed;  // kind, the two flags, binder info, loose range
  std::uint32_t first;
  std::uint32_t second;
  std::uint32_t low_mask;
};

// Every node goes on like this, but an application whose mask fits in the low half. Four in five
// nodes of a library are such.
struct LongExprNode : ExprNode {
  static constexpr std::uint32_t kHalf = 32;
  std::uint32_t high_mask;
  std::uint32_t name;
};
}  // namespace detail

// Lean's `Expr`. Terms are shared but not interned: `==` is identity, and `alpha_equal` in
// traverse.h compares structure. The default is null, which is no term.
class Expr : public detail::Handle<detail::ExprNode> {
  using Node = detail::ExprNode;
  using LongNode = detail::LongExprNode;

 public:
  using Handle::Handle;
  explicit operator bool() const { return node_ != nullptr; }

  [[nodiscard]] ExprKind kind() const {
    return static_cast<ExprKind>(node_->packed & Node::kKindBits);
  }
  [[nodiscard]] bool is(ExprKind wanted) const { return kind() == wanted; }
  [[nodiscard]] bool has_level_param() const { return (node_->packed & Node::kHasLevelParam) != 0; }
  // Whether a free variable, or a metavariable of either sort, occurs.
  [[nodiscard]] bool has_free_or_meta() const {
    return (node_->packed & Node::kHasFreeOrMeta) != 0;
  }
  // One more than the greatest loose index; see kSaturatedRange.
  [[nodiscard]] std::uint32_t loose_range() const { return node_->packed >> Node::kRangeShift; }
  [[nodiscard]] bool is_closed() const { return loose_range() == 0; }
  // Bit i is set if index i is loose. It is exact unless a subterm's range exceeds kMaskWidth; then
  // more bits may be set.
  [[nodiscard]] std::uint64_t loose_mask() const {
    if (loose_range() <= LongNode::kHalf) return node_->low_mask;
    return std::uint64_t{whole()->high_mask} << LongNode::kHalf | node_->low_mask;
  }

  // bvar: the de Bruijn index. proj: the field.
  [[nodiscard]] std::uint32_t index() const { return node_->second; }
  // constant, fvar, mvar: the name. lam, pi, let: the binder's. proj: the structure's. mdata: a
  // label that stands for its data, anonymous if it has none.
  [[nodiscard]] Name name() const { return Name(optional<detail::NameNode>(whole()->name)); }
  [[nodiscard]] Level level() const { return Level(optional<detail::LevelNode>(node_->first)); }
  [[nodiscard]] Levels levels() const { return Levels(optional<detail::LevelsNode>(node_->first)); }

  [[nodiscard]] Expr fn() const { return child(node_->first); }
  [[nodiscard]] Expr arg() const { return child(node_->second); }

  // lam, pi, let
  [[nodiscard]] Expr domain() const { return child(node_->first); }
  [[nodiscard]] Expr body() const { return child(node_->second); }
  [[nodiscard]] BinderInfo binder_info() const {
    return static_cast<BinderInfo>((node_->packed >> Node::kInfoShift) & 3U);
  }
  [[nodiscard]] Expr let_value() const { return *detail::trailing<Expr>(whole()); }
  [[nodiscard]] bool let_nondep() const { return binder_info() != BinderInfo::plain; }

  // mdata, proj
  [[nodiscard]] Expr subject() const { return child(node_->first); }

  // nat: least significant first, with no leading zero. numeral.h has the GMP view.
  [[nodiscard]] std::span<const std::uint64_t> limbs() const {
    return {detail::trailing<std::uint64_t>(whole()), node_->first};
  }
  // string: valid UTF-8.
  [[nodiscard]] std::string_view text() const {
    return {detail::trailing<char>(whole()), node_->first};
  }

 private:
  [[nodiscard]] const LongNode* whole() const { return static_cast<const LongNode*>(node_); }
  [[nodiscard]] Expr child(std::uint32_t offset) const {
    return Expr(detail::follow<Node>(node_, detail::Offset{offset}));
  }
  template <class Child>
  [[nodiscard]] const Child* optional(std::uint32_t offset) const {
    return detail::follow_optional<Child>(node_, detail::Offset{offset});
  }
};

}  // namespace leantwin

template <>
struct std::hash<leantwin::Expr> : leantwin::detail::HandleHash {};
