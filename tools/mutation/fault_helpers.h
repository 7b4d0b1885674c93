// Which seeded fault is on, and what the longer edits of faults.py call. Only the scratch copy of
// the kernel includes this, after it has defined FAULT_NAMES.
#pragma once

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "kernel/check/values/evaluator.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel::faults {

// The position of the fault that LEANTWIN_FAULT names, or -1.
inline std::ptrdiff_t requested() {
  const char* variable = std::getenv("LEANTWIN_FAULT");
  const std::string_view wanted = variable == nullptr ? "" : variable;
  if (wanted.empty()) return -1;
  const auto names = std::to_array<std::string_view>({FAULT_NAMES});
  const auto found = std::find(names.begin(), names.end(), wanted);
  if (found != names.end()) return found - names.begin();
  std::fputs("LEANTWIN_FAULT names no seeded fault\n", stderr);
  std::_Exit(3);
}

inline const std::ptrdiff_t active = requested();

struct InsideK {
  static inline thread_local unsigned depth = 0;
  InsideK() { ++depth; }
  ~InsideK() { --depth; }
  InsideK(const InsideK&) = delete;
  InsideK& operator=(const InsideK&) = delete;
};

inline Expr codomain(Expr term) {
  while (term.is(ExprKind::pi) || term.is(ExprKind::lam)) term = term.body();
  return term;
}

inline bool ends_in_literal_prop(Expr type) {
  return codomain(type).is(ExprKind::sort) && codomain(type).level() == Level();
}

inline bool same_head_under_binders(Expr left, Expr right) {
  return alpha_equal(head_of(codomain(left)), head_of(codomain(right)));
}

inline bool is_undeclared(Level level, Levels params) {
  return level.kind() == LevelKind::param &&
         std::find(params.begin(), params.end(), level) == params.end();
}

inline bool is_same_term(const Node& left, const Node& right) {
  return (left.is(Kind::lam) || left.is(Kind::pi)) && left.shape == right.shape &&
         as::Closure(left).term() == as::Closure(right).term();
}

inline bool differ_only_in_levels(const Node& left, const Node& right) {
  return is_same_term(left, right) &&
         std::ranges::equal(as::Closure(left).captured(), as::Closure(right).captured());
}

inline bool is_same_wide_term(const Evaluator& evaluator, const Node& left, const Node& right) {
  return is_same_term(left, right) && evaluator.term_of(left).loose_range() > kMaskWidth;
}

inline bool share_a_body(const Evaluator& evaluator, const Heap& heap, Value pi_of, Value pi) {
  return heap[pi_of].is(Kind::pi_of) && heap[pi].is(Kind::pi) &&
         alpha_equal(evaluator.term_of(heap[as::PiOf(heap[pi_of]).function()]).body(),
                     evaluator.term_of(heap[pi]).body());
}

// Borrows a table of the machine's, with a second key that no value has.
template <class Mark>
bool seen_before(PairTable<Mark>& table, Expr term, Mark mark) {
  const auto key = static_cast<std::uint32_t>(std::hash<Expr>{}(term));
  if (table.find(key, UINT32_MAX) == mark) return true;
  table.set(key, UINT32_MAX, mark);
  return false;
}

inline Definition as_safe(const Declaration& declaration) {
  Definition definition = std::get<Definition>(declaration);
  definition.safety = Safety::safe;
  return definition;
}

}  // namespace leantwin::kernel::faults
