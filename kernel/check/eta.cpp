// The last resort for two normal forms: eta for functions, structures and unit-like types.
#include "kernel/check/machine.h"

namespace leantwin::kernel {

Machine::Answer Machine::compare_by_eta(Value& left, Value& right) {
  const auto builds_structure = [&](Value value) {
    const Constant* head = head_of_kind(value, ConstantKind::constructor);
    return head != nullptr && environment_[head->constructor.owner].inductive.has_eta;
  };
  const auto is_introduction = [&](Value value) {
    return heap_[value].is(Kind::lam) || builds_structure(value);
  };
  if (!is_introduction(left)) std::swap(left, right);
  if (heap_[left].is_pi() || heap_[left].is(Kind::sort) ||
      head_of_kind(left, ConstantKind::inductive) != nullptr) {
    return Answer::no;
  }

  const Value type = whnf(infer<Mode::trust>(right));
  if (heap_[type].is_pi()) {
    if (!is_introduction(left)) return Answer::no;
    const Value own_type = whnf(infer<Mode::trust>(left));
    if (!heap_[own_type].is_pi() || !equal(domain(own_type), domain(type))) return Answer::no;
    count(Event::function_eta);
    const Value local = fresh_local(own_type, std::max(heap_[left].depth(), heap_[right].depth()));
    left = evaluator_.apply(left, {local});
    right = evaluator_.apply(right, {local});
    return Answer::unknown;
  }

  const Constant* structure = head_of_kind(type, ConstantKind::inductive);
  if (structure == nullptr || !structure->inductive.has_eta) return Answer::no;
  const bool is_unit =
      environment_[structure->inductive.first_constructor].constructor.num_fields == 0;
  if ((!is_unit && !builds_structure(left)) || !equal(type, infer<Mode::trust>(left))) {
    return Answer::no;
  }
  count(is_unit ? Event::unit_eta : Event::structure_eta);
  return is_unit || equal_fields(left, right) ? Answer::yes : Answer::no;
}

bool Machine::equal_fields(Value built, Value other) {
  const ConstructorInfo& info = head_constant(built)->constructor;
  const Values args = heap_.args(built);
  if (args.size() != std::size_t{info.num_params} + info.num_fields) return false;
  for (std::uint32_t field = 0; field < info.num_fields; ++field) {
    if (!equal(args[info.num_params + field], evaluator_.proj(info.owner, field, other))) {
      return false;
    }
  }
  return true;
}

}  // namespace leantwin::kernel
