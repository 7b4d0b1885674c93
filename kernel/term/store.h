#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <string_view>

#include "kernel/term/expr.h"
#include "kernel/term/region.h"

namespace leantwin {

// Owns names, levels and terms. The parts of a term must come from the store that builds it. One
// thread may build while others read what was built before. Builders throw std::bad_alloc when the
// store is full.
class TermStore {
 public:
  enum class Mark : std::size_t {};

  TermStore();
  ~TermStore();
  TermStore(const TermStore&) = delete;
  TermStore& operator=(const TermStore&) = delete;

  Name name(Name prefix, std::string_view component);
  Name numbered(Name prefix, std::uint64_t component);
  Name name(std::string_view dotted);  // string components, as in "Nat.add"

  Level succ(Level level);
  Level max(Level lhs, Level rhs);
  Level imax(Level lhs, Level rhs);
  Level param(Name name);
  Level level_mvar(Name name);
  Levels levels(std::span<const Level> items);
  Levels params(std::span<const Name> names);

  Expr bvar(std::uint32_t index);
  Expr fvar(Name name);
  Expr mvar(Name name);
  Expr sort(Level level);
  Expr constant(Name name, Levels levels = {});
  Expr app(Expr fn, Expr arg);
  Expr app(Expr fn, std::span<const Expr> args);
  Expr app(Expr fn, std::initializer_list<Expr> args) {
    return app(fn, std::span(args.begin(), args.size()));
  }
  Expr binder(ExprKind kind, Name name, Expr domain, Expr body, BinderInfo info);
  Expr lam(Name name, Expr domain, Expr body, BinderInfo info = BinderInfo::plain) {
    return binder(ExprKind::lam, name, domain, body, info);
  }
  Expr pi(Name name, Expr domain, Expr body, BinderInfo info = BinderInfo::plain) {
    return binder(ExprKind::pi, name, domain, body, info);
  }
  Expr let(Name name, Expr type, Expr value, Expr body, bool nondep = false);
  Expr nat(std::uint64_t value);
  Expr nat(std::span<const std::uint64_t> limbs);
  Expr string(std::string_view utf8);
  Expr mdata(Expr subject, Name data = {});
  Expr proj(Name structure, std::uint32_t field, Expr subject);

  // `rewind` frees all that was built after `mark`, names too: no handle to it may be used again.
  [[nodiscard]] Mark mark() const { return Mark{used_}; }
  void rewind(Mark mark);

  [[nodiscard]] std::size_t bytes() const { return used_; }
  // All that has been built. It begins at a page, and only `rewind` lets a byte of it change.
  [[nodiscard]] std::span<std::byte> memory() { return {region_.data(), used_}; }

  // A term as 32 bits, for tables with an entry for each term of a library. Zero is no term's.
  enum class Position : std::uint32_t { none = 0 };
  [[nodiscard]] Position position(Expr term) const {
    return static_cast<Position>(detail::offset_to(term.node(), region_.data()));
  }
  [[nodiscard]] Expr at(Position position) const {
    const std::byte* address = region_.data() + static_cast<std::size_t>(position) * detail::kWord;
    return Expr(reinterpret_cast<const detail::ExprNode*>(address));
  }

 private:
  struct Interned;
  struct Summary;
  using Node = detail::LongExprNode;

  void* allocate(std::size_t bytes) {
    const std::size_t end = used_ + (bytes + detail::kWord - 1) / detail::kWord * detail::kWord;
    region_.ensure(end);
    void* result = region_.data() + used_;
    used_ = end;
    return result;
  }
  static std::uint32_t link(const void* from, const void* child) {
    return static_cast<std::uint32_t>(detail::offset_to(from, child));
  }
  Name intern_name(Name prefix, bool is_number, std::uint64_t number, std::string_view text);
  Level intern_level(LevelKind kind, const void* first, const void* second, bool has_param,
                     bool has_mvar);
  Node* make(ExprKind kind, const Summary& summary, Name name = {}, std::size_t trailing_bytes = 0);
  Node* make_binder(ExprKind kind, Summary summary, Name name, Expr domain, Expr body,
                    BinderInfo info);
  Node* wrapper(ExprKind kind, Name name, Expr subject);
  Expr long_app(Expr fn, Expr arg);

  Region region_;
  std::size_t used_ = detail::kWord;
  std::unique_ptr<Interned> interned_;
};

// Inline because five in six records of an export are applications.
[[gnu::always_inline]] inline Expr TermStore::app(Expr fn, Expr arg) {
  const std::uint32_t range = std::max(fn.loose_range(), arg.loose_range());
  if (range > Node::kHalf) return long_app(fn, arg);
  void* place = allocate(sizeof(detail::ExprNode));
  const std::uint32_t flags = (fn.node()->packed | arg.node()->packed) & Node::kInherited;
  return Expr(new (place) detail::ExprNode{
      static_cast<std::uint32_t>(ExprKind::app) | flags | range << Node::kRangeShift,
      link(place, fn.node()), link(place, arg.node()), fn.node()->low_mask | arg.node()->low_mask});
}

}  // namespace leantwin
