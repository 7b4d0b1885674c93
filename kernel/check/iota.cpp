// Reduction of recursors and of the quotient's eliminators.
#include "kernel/check/machine.h"

namespace leantwin::kernel {

Machine::Step Machine::iota(Value head, Arguments& args, const Constant& recursor) {
  const RecursorInfo& info = recursor.recursor;
  if (args.all().size() <= info.major_position || info.rules.empty()) return stuck();
  const Value given = args.all()[info.major_position];
  if (info.k && k_applies(given, recursor)) {
    count(Event::iota_k);
    return reduced(apply_rule(head, args, 0, {}));
  }

  const Constant& major_type = environment_[info.major_type];
  const InductiveInfo& inductive = major_type.inductive;
  // A proof may have no normal form. For that of a structure, its projections serve as well.
  Value major = inductive.has_eta && inductive.is_prop ? given : known_normal(given);
  if (major == Value::none) return wait_for(Goal::normal, given);

  if (major_type.role == Role::nat) {
    const Step step = iota_on_nat(head, args, major);
    if (step.outcome != Step::stuck) return step;
  }
  if (heap_[major].is(Kind::string)) major = whnf_of_string(major);

  if (const Constant* built = head_of_kind(major, ConstantKind::constructor)) {
    const ConstructorInfo& constructor = built->constructor;
    const Values given_args = heap_.args(major);
    if (constructor.owner != info.major_type ||
        given_args.size() != std::size_t{constructor.num_params} + constructor.num_fields) {
      return stuck();
    }
    count(Event::iota);
    return reduced(
        apply_rule(head, args, constructor.index, given_args.subspan(constructor.num_params)));
  }

  if (!inductive.has_eta) return stuck();
  count(Event::iota_eta);
  const ValueStack::Scope fields(stack_);
  const std::uint32_t num_fields = environment_[inductive.first_constructor].constructor.num_fields;
  for (std::uint32_t field = 0; field < num_fields; ++field) {
    stack_.push(evaluator_.proj(info.major_type, field, major));
  }
  return reduced(apply_rule(head, args, 0, fields.pushed()));
}

// A successor becomes a literal first if it can, as in Lean. Programs for the kernel rely on that
// to force a number, so that equal calls are identical and are remembered.
Machine::Step Machine::iota_on_nat(Value head, Arguments& args, Value major) {
  if (is_successor(major)) {
    const Step literal = numeral(major);
    if (literal.outcome != Step::reduced) return literal;
    major = literal.value;
  }
  if (!heap_[major].is(Kind::nat)) return stuck();
  count(Event::iota_numeral);
  if (as::Numeral(heap_[major]).is_zero()) return reduced(apply_rule(head, args, 0, {}));
  return reduced(apply_rule(head, args, 1, std::array{predecessor(major)}));
}

// The major premise may be taken for the only constructor if that has the same type.
bool Machine::k_applies(Value major, const Constant& recursor) {
  return budget_.descend([&] {
    const Constant& inductive = environment_[recursor.recursor.major_type];
    const Value type = whnf(infer<Mode::trust>(major));
    if (head_constant(type) != &inductive ||
        heap_.args(type).size() < inductive.inductive.num_params) {
      return false;
    }
    return equal(type, infer<Mode::trust>(constructor_of(type, inductive)));
  });
}

// The first constructor, at the levels and parameters of `type`.
Value Machine::constructor_of(Value type, const Constant& inductive) {
  const InductiveInfo& info = inductive.inductive;
  const Value constructor =
      evaluator_.constant(info.first_constructor, evaluator_.levels_of(head_substitution(type)));
  return evaluator_.apply(constructor, heap_.args(type).first(info.num_params));
}

// `position` is that of the major premise.
// Quot.lift α r β f h (Quot.mk _ _ a) ⇝ f a        Quot.ind α r β f (Quot.mk _ _ a) ⇝ f a
Machine::Step Machine::quotient_step(Arguments& args, std::size_t position) {
  constexpr std::size_t kFunction = 3;
  constexpr std::size_t kConstructorArity = 3;

  const Values given = args.all();
  if (given.size() <= position) return stuck();
  const Value major = known_normal(given[position]);
  if (major == Value::none) return wait_for(Goal::normal, given[position]);
  if (head_of_kind(major, ConstantKind::quot_constructor) == nullptr ||
      heap_.args(major).size() != kConstructorArity) {
    return stuck();
  }
  count(Event::quotient);
  const Value function = given[kFunction];
  args.drop(position + 1);
  args.prepend(heap_.args(major).back());
  return reduced(function);
}

}  // namespace leantwin::kernel
