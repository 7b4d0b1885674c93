// Syntactic operations on terms. Each keeps sharing, takes time in proportion to the DAG, and works
// at any depth.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "kernel/term/store.h"

namespace leantwin {

struct Spine {
  Expr head;
  std::vector<Expr> args;
};
Spine spine_of(Expr term);
Expr head_of(Expr term);

// Calls `visit(child, binders)` on each direct subterm, with the 0 or 1 binders crossed.
template <class Visit>
void for_each_child(Expr term, Visit&& visit) {
  switch (term.kind()) {
    case ExprKind::app:
      visit(term.fn(), 0U);
      visit(term.arg(), 0U);
      break;
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      visit(term.domain(), 0U);
      if (term.is(ExprKind::let)) visit(term.let_value(), 0U);
      visit(term.body(), 1U);
      break;
    case ExprKind::mdata:
    case ExprKind::proj:
      visit(term.subject(), 0U);
      break;
    default:
      break;
  }
}

// `term` with other children, in the order of `for_each_child`; itself if they are its own.
Expr with_children(TermStore& terms, Expr term, std::span<const Expr> children);

// The same, with what `change(child, binders)` gives for each.
template <class Change>
Expr map_children(TermStore& terms, Expr term, Change&& change) {
  std::array<Expr, 3> children;
  std::size_t count = 0;
  for_each_child(
      term, [&](Expr child, std::uint32_t binders) { children[count++] = change(child, binders); });
  return with_children(terms, term, children);
}

// Visits each distinct node once, parents first, and enters those for which `visit` returns true.
void for_each_node(std::span<const Expr> roots, const std::function<bool(Expr)>& visit);

// Rebuilds `term` with each subterm for which `rewrite(subterm, binders above it)` is not null
// replaced by that result.
Expr replace(TermStore& terms, Expr term, const std::function<Expr(Expr, std::uint32_t)>& rewrite);

// Adds `amount` to each loose index of `from` or more.
Expr lift(TermStore& terms, Expr term, std::uint32_t amount, std::uint32_t from = 0);

// Substitutes `values` for the innermost loose indices, the last value for index 0, and lowers the
// other indices. It does not reduce.
Expr instantiate(TermStore& terms, Expr term, std::span<const Expr> values);

// The inverse of `instantiate`, for free variables: the last of `fvars` becomes index 0.
Expr abstract(TermStore& terms, Expr term, std::span<const Expr> fvars);

// Substitutes without simplifying.
Level instantiate_levels(TermStore& terms, Level level, std::span<const Name> params,
                         std::span<const Level> values);
Expr instantiate_levels(TermStore& terms, Expr term, std::span<const Name> params,
                        std::span<const Level> values);

// Whether `index` is loose in the term. The mask alone may say so wrongly.
bool has_loose_index(Expr term, std::uint32_t index);

// Equality up to the names and annotations of binders, and metadata.
bool alpha_equal(Expr left, Expr right);

// Lean's `==`: it also tells metadata and its data apart, and `have` from `let`.
bool syntactically_equal(Expr left, Expr right);

}  // namespace leantwin
