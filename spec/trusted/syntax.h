// Spines and telescopes.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "spec/trusted/terms.h"

namespace leantwin::spec {

template <class Items>
std::uint32_t count(const Items& items) {
  return static_cast<std::uint32_t>(items.size());
}

struct Spine {
  VExpr head;
  std::vector<VExpr> args;
};
Spine spine_of(const Terms& terms, VExpr term);
VExpr head_of(const Terms& terms, VExpr term);

VExpr apply(Terms& terms, VExpr head, std::span<const VExpr> args);
inline VExpr apply(Terms& terms, VExpr head, std::initializer_list<VExpr> args) {
  return apply(terms, head, std::span(args.begin(), args.size()));
}

// The variables of `count` binders, outermost first, as seen from under `skipped` further ones.
std::vector<VExpr> variables(Terms& terms, std::uint32_t count, std::uint32_t skipped = 0);

// The level parameters from `first` on.
VLevels parameters(Terms& terms, std::uint32_t count, std::uint32_t first = 0);

struct Telescope {
  std::vector<VExpr> domains;
  VExpr body;
};
// Takes off at most `limit` binders of the given kind, and reduces nothing.
Telescope peel(const Terms& terms, Kind kind, VExpr term, std::uint32_t limit = UINT32_MAX);
VExpr close_over(Terms& terms, Kind kind, std::span<const VExpr> domains, VExpr body);

// `term` outside its `count` innermost variables, if it mentions none of them.
std::optional<VExpr> strengthen(Terms& terms, VExpr term, std::uint32_t count);

// Tells the terms in which one of some constants is written.
class Mentions {
 public:
  Mentions(const Terms& terms, std::vector<Symbol> names)
      : terms_(terms), names_(std::move(names)) {}
  bool operator()(VExpr term);

 private:
  const Terms& terms_;
  std::vector<Symbol> names_;
  std::unordered_map<VExpr, bool> known_;
};

}  // namespace leantwin::spec
