// Definitional equality. No rule assumes that its two sides have one type, so an answer holds
// wherever it is met again (E06, E07).
#include <utility>

#include "kernel/check/machine.h"
#include "kernel/check/values/levels.h"

namespace leantwin::kernel {
namespace {

// Steps for the arguments of equal heads, before unfolding is tried beside them.
constexpr std::uint64_t kFirstRound = 20'000;
// The same, while unfolding is being tried.
constexpr std::uint64_t kGlance = 300;

}  // namespace

bool Machine::equal_distinct(Value left, Value right) {
  const auto [low, high] = std::minmax(left, right);
  if (const Answer known = compared_.find(high, low); known != Answer::unknown) {
    return known == Answer::yes;
  }
  const std::uint64_t abandoned = abandoned_;
  const bool same = budget_.descend([&] { return compare(left, right); });
  // A difference that was found after giving something up is no fact.
  if (options_.caches && (same || abandoned == abandoned_)) {
    compared_.set(high, low, same ? Answer::yes : Answer::no);
  }
  if (same) claim(Claim::Kind::def_eq, left, right);
  return same;
}

// Each step answers, or replaces the pair by one that has the same answer.
bool Machine::compare(Value left, Value right) {
  const Value mark = heap_.top();
  Value due = collection_due(mark);
  for (;;) {
    const Answer answer = compare_step(left, right);
    if (answer != Answer::unknown) return answer == Answer::yes;
    if (left == right) return true;
    budget_.spend();
    if (heap_.top() > due) [[unlikely]] {
      collect(mark, std::array{&left, &right});
      due = collection_due(heap_.top());
    }
  }
}

inline Machine::Answer Machine::compare_step(Value& left, Value& right) {
  const Node& a = heap_[left];
  const Node& b = heap_[right];
  if ((a.is(Kind::lam) && b.is(Kind::lam)) || (a.is_pi() && b.is_pi())) {
    return compare_binders(left, right);
  }
  // Before any reduction, so that no proof is evaluated in vain. A redex has its reduct's answer.
  if (!heap_[heap_.head(left)].is(Kind::lam) || a.is(Kind::lam)) {
    if (is_proof(left)) {
      count(Event::proof_irrelevance);
      left = infer<Mode::trust>(left);
      right = infer<Mode::trust>(right);
      return Answer::unknown;
    }
  }
  if (!a.has(Node::kCoreNormal) || !b.has(Node::kCoreNormal)) {
    left = whnf_core(left);
    right = whnf_core(right);
    return Answer::unknown;
  }
  if (a.has(Node::kNormal) && b.has(Node::kNormal)) return compare_normal(left, right);
  return compare_unfolding(left, right);
}

Machine::Answer Machine::compare_binders(Value& left, Value& right) {
  if (!equal(domain(left), domain(right))) return Answer::no;
  const Node& a = heap_[left];
  const Node& b = heap_[right];
  // The local of the side that has already been opened at this level, if one has.
  const Value opened =
      a.is(Kind::arrow) || b.depth() > a.depth() || b.is(Kind::pi_of) ? right : left;
  const Value local = a.is(Kind::arrow) && b.is(Kind::arrow)
                          ? Value::none
                          : fresh_local(opened, std::max(a.depth(), b.depth()));
  left = instantiate(left, local);
  right = instantiate(right, local);
  return Answer::unknown;
}

bool Machine::can_unfold(Value value) const {
  return !heap_[value].has(Node::kNormal) && heap_[heap_.head(value)].is(Kind::constant);
}

// Both are core-normal, and one at least may have a step left.
Machine::Answer Machine::compare_unfolding(Value& left, Value& right) {
  if (heap_[left].has(Node::kNormal) || heap_[right].has(Node::kNormal)) {
    left = whnf(left);
    right = whnf(right);
    return Answer::unknown;
  }
  if (!can_unfold(left) && !can_unfold(right)) return compare_projections(left, right);
  // A projection goes first: it is usually a method of an instance.
  if (!can_unfold(left) || !can_unfold(right)) {
    Value& projection = can_unfold(left) ? right : left;
    projection = unfold(projection);
    return Answer::unknown;
  }

  const Constant& f = *head_constant(left);
  const Constant& g = *head_constant(right);
  if (&f == &g && equal_by_arguments(left, right)) return Answer::yes;
  // Closed arithmetic goes last: it evaluates operands that the other side may yet match.
  const auto rank = [&](Value side, const Constant& head) {
    return std::pair(!is_arithmetic(head.role) || heap_[side].depth() > 0, head.height);
  };
  const auto order = rank(left, f) <=> rank(right, g);
  if (order >= 0) left = unfold(left);
  if (order <= 0) right = unfold(right);
  return Answer::unknown;
}

Machine::Answer Machine::compare_projections(Value& left, Value& right) {
  const as::Projection a(heap_[heap_.head(left)]);
  const as::Projection b(heap_[heap_.head(right)]);
  const Values xs = heap_.args(left);
  const Values ys = heap_.args(right);
  if (a.structure() == b.structure() && a.field() == b.field() && xs.size() == ys.size() &&
      budget_.descend([&] { return meet(a.subject(), b.subject()); }) && equal_arguments(xs, ys)) {
    return Answer::yes;
  }
  left = unfold(left);
  right = unfold(right);
  return Answer::unknown;
}

// Whether two subjects become equal while they are unfolded. Once they are built, their other
// fields may be dear to compare.
bool Machine::meet(Value left, Value right) {
  for (;; budget_.spend()) {
    left = whnf_core(left);
    right = whnf_core(right);
    if (left == right) return true;
    if (heap_[left].has(Node::kNormal) || heap_[right].has(Node::kNormal)) return false;
    if (compare_unfolding(left, right) == Answer::yes) return true;
  }
}

Machine::Answer Machine::compare_normal(Value& left, Value& right) {
  if (heap_[right].is(Kind::nat) || heap_[right].is(Kind::string)) std::swap(left, right);
  const Node& a = heap_[left];
  const Node& b = heap_[right];
  if (a.is(Kind::nat)) {
    if (as::Numeral(a).is_zero() || !is_successor(right)) {
      const Constant* head = b.is(Kind::constant) ? head_constant(right) : nullptr;
      const bool both_zero =
          as::Numeral(a).is_zero() && head != nullptr && head->role == Role::nat_zero;
      return both_zero ? Answer::yes : Answer::no;
    }
    count(Event::numeral_offset);
    left = predecessor(left);
    right = as::Successor(b).predecessor();
    return Answer::unknown;
  }
  if (a.is(Kind::string)) {
    if (b.is(Kind::string) && evaluator_.term_of(a).text() == evaluator_.term_of(b).text()) {
      return Answer::yes;
    }
    left = expand_string(left);
    return Answer::unknown;
  }

  const Values xs = heap_.args(left);
  const Values ys = heap_.args(right);
  if (xs.size() == ys.size() && equal_heads(heap_.head(left), heap_.head(right))) {
    // Eta would only compare the same fields again.
    if (head_of_kind(left, ConstantKind::constructor) != nullptr) {
      return equal_arguments(xs, ys) ? Answer::yes : Answer::no;
    }
    if (equal_arguments(xs, ys)) return Answer::yes;
  }
  return compare_by_eta(left, right);
}

bool Machine::equal_levels(Value left, Value right) {
  if (left == right) return true;
  const auto [low, high] = std::minmax(left, right);
  if (compared_.find(high, low) == Answer::yes) return true;
  if (!level::is_equal(heap_, left, right)) return false;
  compared_.set(high, low, Answer::yes);
  return true;
}

bool Machine::equal_heads(Value left, Value right) {
  if (left == right) return true;
  const Node& a = heap_[left];
  const Node& b = heap_[right];
  if (a.kind() != b.kind()) return false;
  if (a.is(Kind::sort)) return equal_levels(as::Sort(a).level(), as::Sort(b).level());
  if (a.is(Kind::proj)) {
    const as::Projection p(a);
    const as::Projection q(b);
    return p.structure() == q.structure() && p.field() == q.field() &&
           equal(p.subject(), q.subject());
  }
  if (!a.is(Kind::constant) || as::Constant(a).id() != as::Constant(b).id()) return false;
  const Values us = evaluator_.levels_of(as::Constant(a).substitution());
  const Values vs = evaluator_.levels_of(as::Constant(b).substitution());
  return std::equal(us.begin(), us.end(), vs.begin(),
                    [&](Value u, Value v) { return equal_levels(u, v); });
}

// Whether two values differ at a glance.
bool Machine::clash(Value left, Value right) {
  if (left == right) return false;
  if (heap_[left].is(Kind::nat) && heap_[right].is(Kind::nat)) return true;
  const Constant* f = head_of_kind(left, ConstantKind::constructor);
  const Constant* g = head_of_kind(right, ConstantKind::constructor);
  return f != nullptr && g != nullptr && f != g && !is_proof(left);
}

bool Machine::equal_arguments(Values left, Values right) {
  for (std::size_t i = 1; i < left.size(); ++i) {
    if (clash(left[i], right[i])) return false;
  }
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (!equal(left[i], right[i])) return false;
  }
  return true;
}

// For two applications of one definition. False only means that they must be unfolded.
bool Machine::equal_by_arguments(Value left, Value right) {
  const Values xs = heap_.args(left);
  const Values ys = heap_.args(right);
  if (xs.size() != ys.size() || !equal_heads(heap_.head(left), heap_.head(right))) return false;
  std::optional<bool> same;
  if (speculation_ == Speculation::none) {
    same = race(left, right);
  } else if (speculation_ == Speculation::on_arguments) {
    same = equal_arguments(xs, ys);
  } else {
    same = budget_.attempt(options_.guess_briefly ? 1 : kGlance,
                           [&] { return equal_arguments(xs, ys); });
    if (!same) ++abandoned_;
  }
  if (same == true) count(Event::same_arguments);
  return same == true;
}

// The arguments may be dear and then discarded, or the unfolding dear and the arguments plain. So
// the two ways take turns with growing budgets. Unfolding may only win by proving equality, which
// keeps every answer that the arguments alone would give.
bool Machine::race(Value left, Value right) {
  const auto attempt = [&](Speculation way, std::uint64_t steps, auto&& body) {
    speculation_ = way;
    const std::optional<bool> answer = budget_.attempt(steps, body);
    speculation_ = Speculation::none;
    return answer;
  };
  const std::uint64_t abandoned = abandoned_;
  bool unfolding_may_win = true;
  for (std::uint64_t steps = options_.guess_briefly ? 2 : kFirstRound;; steps *= 4) {
    const std::optional<bool> by_arguments = attempt(Speculation::on_arguments, steps, [&] {
      return equal_arguments(heap_.args(left), heap_.args(right));
    });
    if (by_arguments) return *by_arguments;
    if (!unfolding_may_win) continue;
    const std::optional<bool> by_unfolding = attempt(Speculation::on_unfolding, steps / 2, [&] {
      const Value unfolded = unfold(left);
      return equal(unfolded, unfold(right));
    });
    abandoned_ = abandoned;
    if (by_unfolding == true) return true;
    unfolding_may_win = !by_unfolding;
  }
}

}  // namespace leantwin::kernel
