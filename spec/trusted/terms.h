// The paper's VLevel and VExpr, hash-consed, with lifting and the two substitutions.
//
//   ℓ ::= 0 | succ ℓ | max ℓ ℓ | imax ℓ ℓ | param i
//   e ::= bvar i | sort ℓ | const c ℓ⃗ | app e e | lam e e | forall e e
#pragma once

#include <gmpxx.h>

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "spec/trusted/budget.h"
#include "spec/trusted/table.h"

namespace leantwin::spec {

enum class Kind : std::uint8_t { bvar, sort, constant, app, lam, forall };
enum class LevelKind : std::uint8_t { zero = 6, succ, max, imax, param };

class Terms {
 public:
  explicit Terms(Budget& budget) : budget_(budget) {}
  [[nodiscard]] Budget& budget() const { return budget_; }

  VLevel zero() { return VLevel{make(Tag::zero, 0, 0)}; }
  VLevel succ(VLevel level) { return VLevel{make(Tag::succ, raw(level), 0)}; }
  VLevel max(VLevel left, VLevel right) { return VLevel{make(Tag::max, raw(left), raw(right))}; }
  VLevel imax(VLevel left, VLevel right) { return VLevel{make(Tag::imax, raw(left), raw(right))}; }
  VLevel param(std::uint32_t index) { return VLevel{make(Tag::param, index, 0)}; }
  VLevels levels(std::span<const VLevel> items);

  VExpr bvar(std::uint32_t index) { return VExpr{make(Tag::bvar, index, 0)}; }
  VExpr sort(VLevel level) { return VExpr{make(Tag::sort, raw(level), 0)}; }
  VExpr constant(Symbol name, VLevels levels = VLevels::empty);
  VExpr app(VExpr fn, VExpr arg) { return VExpr{make(Tag::app, raw(fn), raw(arg))}; }
  VExpr lam(VExpr domain, VExpr body) { return VExpr{make(Tag::lam, raw(domain), raw(body))}; }
  VExpr forall(VExpr domain, VExpr body) {
    return VExpr{make(Tag::forall, raw(domain), raw(body))};
  }
  // A constant whose name is Symbol::numeral followed by the digits of `value`.
  VExpr numeral(const mpz_class& value);

  VTypes push(VTypes types, VExpr type) { return VTypes{make(Tag::cons, raw(type), raw(types))}; }

  [[nodiscard]] LevelKind kind(VLevel level) const { return LevelKind{byte(at(level).tag)}; }
  [[nodiscard]] VLevel left(VLevel level) const { return VLevel{at(level).first}; }  // also succ
  [[nodiscard]] VLevel right(VLevel level) const { return VLevel{at(level).second}; }
  [[nodiscard]] std::uint32_t index(VLevel level) const { return at(level).first; }
  [[nodiscard]] std::uint32_t size(VLevels levels) const { return at(levels).range; }
  [[nodiscard]] std::vector<VLevel> items(VLevels levels) const;

  [[nodiscard]] Kind kind(VExpr term) const { return Kind{byte(at(term).tag)}; }
  [[nodiscard]] bool is(VExpr term, Kind wanted) const { return kind(term) == wanted; }
  [[nodiscard]] std::uint32_t index(VExpr term) const { return at(term).first; }
  [[nodiscard]] VLevel level(VExpr term) const { return VLevel{at(term).first}; }
  [[nodiscard]] VExpr fn(VExpr term) const { return VExpr{at(term).first}; }
  [[nodiscard]] VExpr arg(VExpr term) const { return VExpr{at(term).second}; }
  [[nodiscard]] VExpr domain(VExpr term) const { return VExpr{at(term).first}; }
  [[nodiscard]] VExpr body(VExpr term) const { return VExpr{at(term).second}; }
  // Symbol::none unless `term` is a constant.
  [[nodiscard]] Symbol symbol(VExpr term) const {
    return is(term, Kind::constant) ? Symbol{at(term).first} : Symbol::none;
  }
  [[nodiscard]] bool is_numeral(VExpr term) const { return symbol(term) == Symbol::numeral; }
  [[nodiscard]] VLevels levels(VExpr term) const {
    return is_numeral(term) ? VLevels::empty : VLevels{at(term).second};
  }
  [[nodiscard]] mpz_class value(VExpr numeral) const;

  [[nodiscard]] std::uint32_t size(VTypes types) const { return at(types).range; }
  [[nodiscard]] VExpr last(VTypes types) const { return VExpr{at(types).first}; }
  [[nodiscard]] VTypes rest(VTypes types) const { return VTypes{at(types).second}; }

  // One more than the greatest level parameter that occurs, or zero.
  template <class Handle>
  [[nodiscard]] std::uint16_t level_count(Handle handle) const {
    return at(handle).level_count;
  }
  // One more than the greatest loose index, or zero.
  [[nodiscard]] std::uint32_t loose_range(VExpr term) const { return at(term).range; }
  // Bit i is set if index i may be loose, and the top bit if any beyond may.
  [[nodiscard]] std::uint64_t loose_mask(VExpr term) const { return at(term).mask; }
  // No index below this is loose.
  [[nodiscard]] std::uint32_t least_loose(VExpr term) const {
    return raw(std::countr_zero(at(term).mask));
  }

  // Adds `amount` to each loose index of `cutoff` or more.
  VExpr lift(VExpr term, std::uint32_t amount, std::uint32_t cutoff = 0) {
    return amount == 0 || loose_range(term) <= cutoff ? term : shift(term, amount, cutoff);
  }
  // The inverse of `lift`, for a term that has no loose index below `amount`.
  VExpr lower(VExpr term, std::uint32_t amount);
  // e[x⃗ ↦ values], with the last value for index 0.
  VExpr instantiate(VExpr term, std::span<const VExpr> values);
  // e[u⃗ ↦ levels], of a level, a term or a list of either.
  template <class Handle>
  Handle instantiate_levels(Handle handle, VLevels levels) {
    return Handle{substitute_levels(raw(handle), levels)};
  }

 private:
  friend class VEnv;  // which alone frees terms

  enum class Tag : std::uint8_t {
    bvar,
    sort,
    constant,
    app,
    lam,
    forall,
    zero,
    succ,
    max,
    imax,
    param,
    nil,
    cons,
    digit,
  };

  // `second` is a node. So is `first`, except where it is an index, a symbol or a digit.
  struct Node {
    Tag tag = Tag::nil;
    std::uint16_t level_count = 0;
    std::uint32_t range = 0;  // of a list, its length
    std::uint64_t mask = 0;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    VExpr origin{};  // until it settles: a term of which this is a lifting, if one is known
  };

  static constexpr std::uint8_t byte(Tag tag) { return static_cast<std::uint8_t>(tag); }
  static constexpr bool first_is_node(Tag tag) {
    return tag != Tag::bvar && tag != Tag::constant && tag != Tag::param && tag != Tag::digit;
  }
  static Key key_of(const Node& node) { return {raw(node.tag), node.first, node.second}; }
  template <class Handle>
  [[nodiscard]] const Node& at(Handle handle) const {
    return nodes_[raw(handle)];
  }

  [[nodiscard]] VExpr origin(VExpr term) const {
    return at(term).origin == VExpr::none ? term : at(term).origin;
  }

  std::uint32_t make(Tag tag, std::uint32_t first, std::uint32_t second);
  [[nodiscard]] Node summarise(Tag tag, std::uint32_t first, std::uint32_t second) const;

  template <class Rewrite>
  VExpr map_children(VExpr term, std::uint32_t depth, const Rewrite& rewrite);
  VExpr shift(VExpr term, std::int64_t amount, std::uint32_t cutoff);
  VExpr substitute(VExpr term, std::span<const VExpr> values, std::uint32_t depth);
  std::uint32_t substitute_levels(std::uint32_t id, VLevels levels);

  // Frees every unsettled node that no root reaches, and settles the others, which move.
  void settle(std::span<VExpr* const> roots);
  // Frees every node from `count` on, where all before are settled.
  void truncate(std::uint32_t count);

  Budget& budget_;
  std::vector<Node> nodes_{1};  // children before parents; node 0 is the empty list
  std::uint32_t settled_ = 1;
  Table settled_ids_;
  Table recent_ids_;
  Table shifted_;
  Table level_instances_;
  Table substituted_{256};  // within one call of `instantiate`
};

}  // namespace leantwin::spec
