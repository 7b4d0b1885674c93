// What number and string literals stand for, and the folding of arithmetic on them.
#include "kernel/check/arithmetic.h"
#include "kernel/check/failure.h"
#include "kernel/check/machine.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/utf8.h"

namespace leantwin::kernel {

Value Machine::known_constant(Known name, Values levels) {
  const ConstantId id = environment_.find(name, evaluator_.visibility().horizon);
  if (id == ConstantId::none) {
    fail(Reason::bad_literal, "a literal needs {}, which is not declared", environment_.name(name));
  }
  // Otherwise a literal could hide an occurrence of a type in that type's own constructors.
  if (environment_[id].kind == ConstantKind::inductive && !environment_[id].inductive.is_complete) {
    fail(Reason::bad_literal, "a literal stands for {}, which is still being declared",
         environment_.name(name));
  }
  return evaluator_.constant(id, levels);
}

Value Machine::nat_type() {
  const Value type = known_constant(Known::nat);
  if (head_constant(type)->role != Role::nat) {
    require_decided(*head_constant(type));
    fail(Reason::bad_literal, "a literal needs `Nat` to be the natural numbers");
  }
  return type;
}

Value Machine::boolean(bool truth) {
  return known_constant(truth ? Known::bool_true : Known::bool_false);
}

bool Machine::is_zero(Value value) const {
  const Node& node = heap_[value];
  return node.is(Kind::constant) && head_constant(value)->role == Role::nat_zero;
}

bool Machine::is_operation(Value value) const {
  const Constant* head = head_constant(value);
  return head != nullptr && is_arithmetic(head->role) && heap_.args(value).size() == 2;
}

bool Machine::is_successor(Value value) const {
  const Constant* head = head_constant(value);
  return head != nullptr && head->role == Role::nat_succ && heap_.args(value).size() == 1;
}

// A large numeral costs about as much to keep as to compute, so its steps make no answer dear.
Value Machine::calculate(Role operation, Value left, Value right) {
  const std::uint64_t before = budget_.steps();
  const Value result = compute(operation, heap_[left], heap_[right], evaluator_, budget_,
                               options_.max_numeral_bytes);
  kept_effort_ += std::min<std::uint64_t>(budget_.steps() - before, effort());
  return result;
}

Value Machine::successor(Value literal) {
  return calculate(Role::add, literal, evaluator_.nat(1));
}

Value Machine::predecessor(Value literal) {
  return calculate(Role::sub, literal, evaluator_.nat(1));
}

// The literal that `value` is known to equal; stuck if it is known to equal none.
Machine::Step Machine::numeral(Value value) {
  const Value normal = known_normal(value);
  if (normal != Value::none) {
    const Node& node = heap_[normal];
    if (node.is(Kind::nat)) return reduced(normal);
    if (!is_successor(normal)) return is_zero(normal) ? reduced(evaluator_.nat(0)) : stuck();
    const Value literal = as::Successor(node).known_literal();
    if (literal != Value::none) return reduced(literal);
  }
  return heap_[value].has(Node::kNotNumeral) ? stuck() : wait_for(Goal::numeral, value);
}

Machine::Step Machine::fold(Value value, Role operation) {
  const Values operands = heap_.args(value);
  const Step left = numeral(operands[0]);
  const Step right = left.outcome == Step::reduced ? numeral(operands[1]) : left;
  if (right.outcome == Step::waiting) return right;
  if (right.outcome == Step::stuck) {
    const Value result = supposed(operation, operands);
    return result == Value::none ? stuck() : reduced(result);
  }
  count(Event::arithmetic);
  if (!is_comparison(operation)) return reduced(calculate(operation, left.value, right.value));
  return reduced(boolean(compare_literals(operation, heap_[left.value], heap_[right.value])));
}

// An operation that did not fold can still become a numeral, but only by discarding an operand.
// Unfolding any other, such as `x + 2^64`, to look for one would never end (E14).
Machine::Step Machine::unfold_for_numeral(Value value, Role operation) {
  const Values operands = heap_.args(value);
  const bool either_may_go = operation == Role::div || operation == Role::land;
  if ((either_may_go || operation == Role::mod) && numeral(operands[0]).outcome == Step::reduced) {
    return reduced(unfold_definition(value));
  }
  if (const Step base = numeral(operands[0]); operation == Role::pow &&
                                              base.outcome == Step::reduced &&
                                              as::Numeral(heap_[base.value]).is_zero()) {
    return reduced(unfold_definition(value));
  }
  if (!either_may_go && operation != Role::mul && operation != Role::pow) return stuck();
  const Step right = numeral(operands[1]);
  if (right.outcome != Step::reduced) return right;
  return as::Numeral(heap_[right.value]).is_zero() ? reduced(unfold_definition(value)) : stuck();
}

Value Machine::supposed(Role operation, Values operands) {
  for (const Hypothesis& hypothesis : hypotheses_) {
    if (hypothesis.operation == operation && equal(operands[1], hypothesis.right) &&
        equal(operands[0], hypothesis.left)) {
      return hypothesis.result;
    }
  }
  return Value::none;
}

Value Machine::string_of(Value list) {
  const Known head = environment_.string_head();
  // Another thread may since have settled on `String.mk`, so the message does not name the head.
  if (environment_.find(head, evaluator_.visibility().horizon) == ConstantId::none) {
    fail(Reason::bad_literal, "a literal needs `String.ofList` or `String.mk`");
  }
  return evaluator_.apply(known_constant(head), {list});
}

// The characters with these codes, before `rest` or the empty list.
Value Machine::characters(Values codes, Value rest) {
  const std::array levels{level::zero(heap_)};
  const Value character = known_constant(Known::character);
  if (rest == Value::none) {
    rest = evaluator_.apply(known_constant(Known::list_nil, levels), {character});
  }
  if (codes.empty()) return rest;
  const Value of_nat = known_constant(Known::char_of_nat);
  const Value cons = known_constant(Known::list_cons, levels);
  for (auto code = codes.rbegin(); code != codes.rend(); ++code) {
    rest = evaluator_.apply(cons, {character, evaluator_.apply(of_nat, {*code}), rest});
  }
  return rest;
}

// A literal abbreviates its expansion, so it has a type only if that has (X12). One step of the
// expansion is typed on variables, which covers every length.
Value Machine::string_type(Value literal) {
  try {
    const Value string = known_constant(Known::string);
    const Value list = infer<Mode::check>(characters({}));
    const Value rest = evaluator_.local(0, list);
    const auto step_is_typed = [&] {
      const std::array code{evaluator_.local(1, nat_type())};
      return equal(infer<Mode::check>(characters(code, rest)), list);
    };
    const bool is_empty = evaluator_.term_of(heap_[literal]).text().empty();
    if ((is_empty || step_is_typed()) && equal(infer<Mode::check>(string_of(rest)), string)) {
      return string;
    }
  } catch (const Failure& failure) {
    const bool is_plain = failure.reason == Reason::bad_literal;
    if (is_plain || outcome_of(failure.reason) != Outcome::reject) throw;
  }
  fail(Reason::bad_literal, "a string literal does not stand for a term of type `String`");
}

Value Machine::expand_string(Value literal) {
  count(Event::string_expansion);
  std::vector<Value> codes;
  for (std::string_view text = evaluator_.term_of(heap_[literal]).text(); !text.empty();) {
    const std::optional<char32_t> point = take_code_point(text);
    if (!point) fail(Reason::bad_literal, "a string literal is not valid UTF-8");
    codes.push_back(evaluator_.nat(*point));
  }
  budget_.spend(codes.size());
  return string_of(characters(codes));
}

// The expansion need not be a constructor (X08).
Value Machine::whnf_of_string(Value literal) {
  return budget_.descend([&] { return whnf(expand_string(literal)); });
}

}  // namespace leantwin::kernel
