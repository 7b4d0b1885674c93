// Definitional equality. No rule assumes that its two sides have one type, so an answer holds
// wherever it is met again (E06, E07). race.cpp decides which guesses are made.
#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "kernel/check/machine.h"
#include "kernel/check/values/levels.h"

namespace leantwin::kernel {

Machine::Answer Machine::relate_distinct(Value left, Value right) {
  const auto [low, high] = std::minmax(left, right);
  if (const Answer known = compared_.find(high, low); known != Answer::pending) return known;
  const bool is_thorough = lane_.strategy == Strategy::thorough;
  if (!is_thorough && unjoined_.find(high, low)) return Answer::apart;

  const std::uint64_t effort_before = effort();
  const Answer answer = budget_.descend([&] { return compare(left, right); });
  if (answer == Answer::same) claim(Claim::Kind::def_eq, left, right);
  if (!options_.caches) return answer;
  if (is_thorough || answer != Answer::apart) {
    compared_.set(high, low, answer);
  } else {
    unjoined_.set(high, low, true);
  }
  keep_if_dear(effort_before, left, right);
  return answer;
}

// In a closed pair: whether `operation` is arithmetic that waits for `other`, although its height
// says to go first.
inline bool Machine::is_put_last(Value operation, Value other) const {
  const auto is_folded = [&](Value side) { return heap_[heap_.head(side)].has(Node::kFolded); };
  return is_folded(other) && is_operation(operation) &&
         !is_arithmetic(head_constant(other)->role) &&
         head_constant(operation)->height >= head_constant(other)->height;
}

Machine::Answer Machine::compare(Value left, Value right) {
  const Value mark = heap_.top();
  Value due = collection_due(mark);
  // The first pair at which the order of heights was left. If the sides end apart, it is taken.
  Value operation = Value::none;
  Value other = Value::none;
  for (;;) {
    if (are_closed(left, right) && operation == Value::none) {
      if (is_put_last(left, right)) std::tie(operation, other) = std::tuple(left, right);
      if (is_put_last(right, left)) std::tie(operation, other) = std::tuple(right, left);
    }
    Answer answer = compare_step(left, right);
    if (answer == Answer::pending) answer = known_answer(left, right);
    if (answer == Answer::apart && operation != Value::none) {
      left = std::exchange(operation, Value::none);
      right = other;
      answer = step_towards(left, right);
      if (answer == Answer::pending) answer = known_answer(left, right);
    }
    if (answer != Answer::pending) return answer;
    budget_.spend();
    if (heap_.top() > due) [[unlikely]] {
      collect(mark, std::array{&left, &right, &operation, &other});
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
  if (lane_.strategy == Strategy::as_lean && is_spelled_alike(left, right)) return Answer::same;
  // Before any reduction, so that no proof is evaluated in vain. A redex has its reduct's answer.
  const bool is_redex = !a.is(Kind::lam) && heap_[heap_.head(left)].is(Kind::lam);
  if (!is_redex && is_proof(left)) return compare_proofs(left, right);
  if (!a.has(Node::kCoreNormal) || !b.has(Node::kCoreNormal)) {
    const bool may_be_alike = !a.has(Node::kCoreNormal) && !b.has(Node::kCoreNormal);
    left = may_be_alike ? guess([&] { return whnf_core(left); }) : whnf_core(left);
    right = whnf_core(right);
    return Answer::pending;
  }
  if (a.has(Node::kNormal) && b.has(Node::kNormal)) return compare_normal(left, right);
  return compare_unfolding(left, right);
}

// Lean takes the types of their core forms, which may meet where those of the proofs do not.
Machine::Answer Machine::compare_proofs(Value& left, Value& right) {
  count(Event::proof_irrelevance);
  const Value left_type = infer<Mode::trust>(left);
  const Answer answer = relate(left_type, infer<Mode::trust>(right));
  const bool are_core = heap_[left].has(Node::kCoreNormal) && heap_[right].has(Node::kCoreNormal);
  if (answer != Answer::apart || are_core) return answer;
  left = whnf_core(left);
  right = whnf_core(right);
  return Answer::pending;
}

Machine::Answer Machine::compare_binders(Value& left, Value& right) {
  const Value left_domain = domain(left);
  const Answer domains = relate(left_domain, domain(right));
  if (domains != Answer::same) return domains;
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
  return Answer::pending;
}

// Both are core-normal, and one at least may have a step left: its head is a projection or a
// folded constant.
Machine::Answer Machine::compare_unfolding(Value& left, Value& right) {
  if (heap_[left].has(Node::kNormal)) return compare_with_normal(right, left);
  if (heap_[right].has(Node::kNormal)) return compare_with_normal(left, right);
  if (known_normal(left) != Value::none && known_normal(left) == known_normal(right)) {
    return Answer::same;
  }
  if (is_projection(left) && is_projection(right)) return compare_projections(left, right);
  // A projection goes first: it is usually a method of an instance.
  if (is_projection(left)) return step_towards(left, right);
  if (is_projection(right)) return step_towards(right, left);

  const Constant& f = *head_constant(left);
  const Constant& g = *head_constant(right);
  if (&f == &g && equal_by_arguments(left, right)) {
    count(Event::same_arguments);
    return Answer::same;
  }
  // Arithmetic in a closed pair goes last: it evaluates operands that the other side may yet match.
  const auto rank = [&](const Constant& head) {
    return std::pair(!is_arithmetic(head.role) || !are_closed(left, right), head.height);
  };
  const auto order = rank(f) <=> rank(g);
  const Value left_before = left;
  const Answer answer = order >= 0 ? step_towards(left, right) : Answer::pending;
  return answer == Answer::pending && order <= 0 ? step_towards(right, left_before) : answer;
}

// `side` may leap to its normal form, unless a value on the way could match `normal` where the end
// would not. Nor may it then matter how much of that way is known.
Machine::Answer Machine::compare_with_normal(Value& side, Value& normal) {
  if (is_projection(normal) && is_stuck_on_proof(normal)) {
    return is_projection(side) ? compare_projections(side, normal) : step_towards(side, normal);
  }
  if (is_operation(side) || is_successor(normal)) return step_towards(side, normal);
  const Value known = known_normal(side);
  side = known != Value::none ? known : run(Goal::lazily_normal, side);
  return Answer::pending;
}

// Unfolds `side` once. Arithmetic may fold instead. If that leaves the sides apart it is unfolded
// too, which can match an operand that is stuck on a proof with one that is not.
Machine::Answer Machine::step_towards(Value& side, Value other) {
  if (!is_operation(side)) {
    side = unfold(side);
    return Answer::pending;
  }
  const Value next = guess_by_folding(side, other);
  if (lane_.strategy == Strategy::as_lean || !heap_[next].has(Node::kRigid)) {
    side = next;
    return Answer::pending;
  }
  const auto compare_folded = [&] { return relate(next, other); };
  const Answer answer = are_closed(side, other) ? compare_folded() : guess(compare_folded);
  if (answer != Answer::apart) return answer;
  side = unfold_definition(side);
  return Answer::pending;
}

// For two applications of one definition. False only means that they must be unfolded.
bool Machine::equal_by_arguments(Value left, Value right) {
  const Values xs = heap_.args(left);
  const Values ys = heap_.args(right);
  if (xs.size() != ys.size() || !equal_heads(heap_.head(left), heap_.head(right))) return false;
  // Lean unfolds an abbreviation or a theorem at once, and computes closed arithmetic.
  const Constant& head = *head_constant(left);
  const bool is_computed = is_arithmetic(head.role) && are_closed(left, right);
  return guess_arguments(xs, ys,
                         is_regular(head.height) && !is_computed ? InLean::tried : InLean::skipped);
}

Machine::Answer Machine::compare_projections(Value& left, Value& right) {
  const as::Projection a(heap_[heap_.head(left)]);
  const as::Projection b(heap_[heap_.head(right)]);
  const Values xs = heap_.args(left);
  const Values ys = heap_.args(right);
  // Lean only reduces a projection that is applied.
  const bool is_tried =
      xs.size() == ys.size() && (xs.empty() || lane_.strategy != Strategy::as_lean);
  if (is_tried && a.structure() == b.structure() && a.field() == b.field() &&
      guess([&] { return budget_.descend([&] { return meet(a.subject(), b.subject()); }); }) &&
      guess_arguments(xs, ys, InLean::skipped)) {
    return Answer::same;
  }
  left = unfold(left);
  right = unfold(right);
  return Answer::pending;
}

// Whether two subjects become equal while they are unfolded. Once they are built, their other
// fields may be dear to compare.
bool Machine::meet(Value left, Value right) {
  for (;; budget_.spend()) {
    left = whnf_core(left);
    right = whnf_core(right);
    if (left == right) return true;
    if (heap_[left].has(Node::kNormal)) std::swap(left, right);
    if (heap_[left].has(Node::kNormal)) return false;
    if (heap_[right].has(Node::kNormal) && !(is_projection(right) && is_stuck_on_proof(right))) {
      return false;
    }
    const Answer answer = compare_unfolding(left, right);
    if (answer != Answer::pending) return answer == Answer::same;
  }
}

// For a normal form that is no proof. Two such are equal only if their heads and arguments are.
bool Machine::is_canonical(Value value) {
  const Node& node = heap_[value];
  if (node.is(Kind::nat) || node.is(Kind::sort) || node.is_pi()) return true;
  if (head_of_kind(value, ConstantKind::constructor) != nullptr ||
      head_of_kind(value, ConstantKind::inductive) != nullptr) {
    return true;
  }
  // A variable or an axiom, at a type where neither eta nor irrelevance applies, and none is stuck.
  const auto is_rigid = [&](Value normal) { return heap_[heap_.head(normal)].has(Node::kRigid); };
  if (!is_rigid(value) || node.is(Kind::string)) return false;
  const Value type = whnf(infer<Mode::trust>(value));
  const Constant* inductive = head_of_kind(type, ConstantKind::inductive);
  return is_rigid(type) && !heap_[type].is_pi() &&
         (inductive == nullptr || !inductive->inductive.has_eta) &&
         heap_[whnf(infer<Mode::trust>(type))].is(Kind::sort);
}

// Whether a normal form might reduce if a proof in it were exchanged for an equal one. That is the
// one way in which equal arguments can unfold to things that are not found equal.
bool Machine::is_stuck_on_proof(Value value) {
  // Each storey of a tower of stuck recursors asks again, so past this height it is taken to be.
  constexpr unsigned kTallest = 64;
  for (unsigned storey = 0; storey < kTallest; ++storey) {
    const Node& head = heap_[heap_.head(value)];
    if (head.is(Kind::proj)) {
      value = whnf(as::Projection(head).subject());
      continue;
    }
    if (!head.is(Kind::constant) || head.has(Node::kRigid)) return false;
    if (head.has(Node::kFolded)) return true;  // it was declined, and so may be anything
    const Constant& eliminator = *head_constant(value);
    if (major_position(eliminator) >= heap_.args(value).size()) return false;
    const Value major = heap_.args(value)[major_position(eliminator)];
    const bool is_on_prop = eliminator.kind == ConstantKind::recursor &&
                            environment_[eliminator.recursor.major_type].inductive.is_prop;
    if (is_on_prop || is_proof(major)) return true;
    value = whnf(major);
  }
  return true;
}

Machine::Answer Machine::compare_literal(Value& literal, Value& other) {
  const Node& a = heap_[literal];
  const Node& b = heap_[other];
  if (a.is(Kind::string)) {
    if (b.is(Kind::string)) {
      if (evaluator_.term_of(a).text() == evaluator_.term_of(b).text()) return Answer::same;
      if (lane_.strategy != Strategy::thorough) return Answer::apart;
    }
    literal = expand_string(literal);
    return Answer::pending;
  }
  if (as::Numeral(a).is_zero()) {
    if (is_zero(other)) return Answer::same;
  } else if (is_successor(other)) {
    count(Event::numeral_offset);
    literal = predecessor(literal);
    other = as::Successor(b).predecessor();
    return Answer::pending;
  }
  return is_stuck_on_proof(other) ? Answer::apart : Answer::refuted;
}

Machine::Answer Machine::compare_normal(Value& left, Value& right) {
  const auto is_literal = [&](Value side) {
    return heap_[side].is(Kind::nat) || heap_[side].is(Kind::string);
  };
  // A string may stand for a numeral, and never the reverse.
  if (is_literal(right) && !heap_[left].is(Kind::string)) std::swap(left, right);
  if (is_literal(left)) return compare_literal(left, right);

  const Values xs = heap_.args(left);
  const Values ys = heap_.args(right);
  const Answer heads =
      xs.size() == ys.size() ? compare_heads(heap_.head(left), heap_.head(right)) : Answer::refuted;
  const Answer by_parts = heads == Answer::same ? compare_arguments(xs, ys) : heads;
  if (by_parts == Answer::same || (is_canonical(left) && is_canonical(right))) return by_parts;
  const Answer by_eta = compare_by_eta(left, right);
  const bool is_final =
      by_eta != Answer::refuted ||
      (by_parts == Answer::refuted && !is_stuck_on_proof(left) && !is_stuck_on_proof(right));
  return is_final ? by_eta : Answer::apart;
}

bool Machine::equal_levels(Value left, Value right) {
  if (left == right) return true;
  const auto [low, high] = std::minmax(left, right);
  if (compared_.find(high, low) == Answer::same) return true;
  if (!level::is_equal(heap_, left, right)) return false;
  compared_.set(high, low, Answer::same);
  return true;
}

Machine::Answer Machine::compare_heads(Value left, Value right) {
  if (!heap_[left].is(Kind::proj) || !heap_[right].is(Kind::proj)) {
    return equal_heads(left, right) ? Answer::same : Answer::refuted;
  }
  const as::Projection p(heap_[left]);
  const as::Projection q(heap_[right]);
  const bool is_same_field = p.structure() == q.structure() && p.field() == q.field();
  return is_same_field ? relate(p.subject(), q.subject()) : Answer::refuted;
}

// For heads that hold no terms.
bool Machine::equal_heads(Value left, Value right) {
  if (left == right) return true;
  const Node& a = heap_[left];
  const Node& b = heap_[right];
  if (a.kind() != b.kind()) return false;
  switch (a.kind()) {
    case Kind::sort:
      return equal_levels(as::Sort(a).level(), as::Sort(b).level());
    case Kind::constant: {
      if (as::Constant(a).id() != as::Constant(b).id()) return false;
      const Values us = evaluator_.levels_of(as::Constant(a).substitution());
      const Values vs = evaluator_.levels_of(as::Constant(b).substitution());
      return std::equal(us.begin(), us.end(), vs.begin(),
                        [&](Value u, Value v) { return equal_levels(u, v); });
    }
    default:
      return false;
  }
}

// Whether two values differ at a glance.
bool Machine::clash(Value left, Value right) {
  if (left == right) return false;
  if (heap_[left].is(Kind::nat) && heap_[right].is(Kind::nat)) return true;
  const Constant* f = head_of_kind(left, ConstantKind::constructor);
  const Constant* g = head_of_kind(right, ConstantKind::constructor);
  return f != nullptr && g != nullptr && f != g && !is_proof(left);
}

Machine::Answer Machine::compare_arguments(Values left, Values right, Order order) {
  const std::size_t count = left.size();
  for (std::size_t i = 0; i < count; ++i) {
    if (clash(left[i], right[i])) return Answer::refuted;
  }
  for (std::size_t done = 0; done < count; ++done) {
    const std::size_t i = order == Order::first_to_last ? done : count - 1 - done;
    const Answer answer = relate(left[i], right[i]);
    if (answer != Answer::same) return answer;
  }
  return Answer::same;
}

}  // namespace leantwin::kernel
