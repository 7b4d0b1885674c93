// The last resort for two normal forms: eta for functions, structures and unit-like types. Some of
// these rules came with format 3.2, and apply only to a type that states the flag for them.
#include <algorithm>
#include <utility>

#include "kernel/check/machine.h"

namespace leantwin::kernel {

bool Machine::builds_structure(Value value) const {
  const Constant* head = head_of_kind(value, ConstantKind::constructor);
  return head != nullptr && environment_[head->constructor.owner].inductive.has_eta;
}

// Whether eta on a function would let this one be taken apart.
bool Machine::reduces_when_applied(Value value) const {
  if (heap_[value].is(Kind::lam) || builds_structure(value)) return true;
  const Constant* head = head_of_kind(value, ConstantKind::recursor);
  if (head == nullptr || heap_.args(value).size() > head->recursor.major_position) return false;
  const Features& stated = environment_[head->recursor.major_type].inductive.stated;
  return stated.eta == true || stated.k == true;
}

Machine::Answer Machine::compare_by_eta(Value& left, Value& right) {
  if (!reduces_when_applied(left)) std::swap(left, right);
  if (heap_[left].is_pi() || heap_[left].is(Kind::sort) ||
      head_of_kind(left, ConstantKind::inductive) != nullptr) {
    return Answer::refuted;
  }

  const Value type = whnf(infer<Mode::trust>(right));
  if (heap_[type].is_pi() && reduces_when_applied(left)) {
    const Value own_type = whnf(infer<Mode::trust>(left));
    if (!heap_[own_type].is_pi()) return Answer::apart;
    const Value own_domain = domain(own_type);
    if (relate(own_domain, domain(type)) != Answer::same) return Answer::apart;
    count(Event::function_eta);
    const Value local = fresh_local(own_type, std::max(heap_[left].depth(), heap_[right].depth()));
    left = evaluator_.apply(left, {local});
    right = evaluator_.apply(right, {local});
    return Answer::pending;
  }

  const Constant* structure = head_of_kind(type, ConstantKind::inductive);
  const bool has_eta = structure != nullptr && structure->inductive.has_eta;
  const bool is_built = has_eta && builds_structure(left);
  const bool is_unit =
      (has_eta &&
       environment_[structure->inductive.first_constructor].constructor.num_fields == 0) ||
      (!is_built && is_only_value(right));
  if (!is_unit && !is_built) {
    // Under an equal proof, the type might be one that has an eta rule, or be a proposition.
    const bool is_plain =
        !is_stuck_on_proof(type) && !is_stuck_on_proof(whnf(infer<Mode::trust>(type)));
    return is_plain ? Answer::refuted : Answer::apart;
  }
  if (relate(type, infer<Mode::trust>(left)) != Answer::same) return Answer::apart;
  count(is_unit ? Event::unit_eta : Event::structure_eta);
  return is_unit ? Answer::same : compare_fields(left, right);
}

Machine::Answer Machine::compare_fields(Value built, Value other) {
  const ConstructorInfo& info = head_constant(built)->constructor;
  const Values args = heap_.args(built);
  if (args.size() != std::size_t{info.num_params} + info.num_fields) return Answer::apart;
  for (std::uint32_t field = 0; field < info.num_fields; ++field) {
    const Value projected = evaluator_.proj(info.owner, field, other);
    const Answer answer = relate(args[info.num_params + field], projected);
    if (answer != Answer::same) return answer;
  }
  return Answer::same;
}

// Whether eta makes every value of its type equal to this one: it is a function into such a type,
// or a structure of proofs and such values.
bool Machine::is_only_value(Value value) {
  return budget_.descend([&] {
    const Value type = whnf(infer<Mode::trust>(value));
    if (heap_[type].is_pi()) {
      return is_only_value(evaluator_.apply(value, {fresh_local(type, heap_[value].depth())}));
    }
    const Constant* structure = head_of_kind(type, ConstantKind::inductive);
    if (structure == nullptr) return false;
    const InductiveInfo& info = structure->inductive;
    if (!info.has_eta || info.stated.eta != true) return false;
    const ConstructorInfo& constructor = environment_[info.first_constructor].constructor;
    for (std::uint32_t field = 0; field < constructor.num_fields; ++field) {
      const Value part = evaluator_.proj(constructor.owner, field, value);
      if (!is_proof(part) && !is_only_value(part)) return false;
    }
    return true;
  });
}

}  // namespace leantwin::kernel
