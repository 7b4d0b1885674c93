#include "kernel/check/inductive/inductive.h"

#include "kernel/check/inductive/family.h"
#include "kernel/check/names.h"

namespace leantwin::kernel {
namespace {

std::vector<Recursor> derive(Family& family) {
  check_layout(family);
  declare_types(family);
  add_nested_members(family);
  check_constructors(family);
  follow_stated_hypotheses(family);
  decide_features(family);
  for (std::size_t i = 0; i < family.block.types.size(); ++i) {
    give_type_meaning(family.environment, family.members[i].inductive);
  }
  return declare_recursors(family);
}

}  // namespace

void add_inductive(Machine& machine, Environment& environment, const InductiveBlock& block) {
  Scope scope(machine, level_params_of(block));
  Family family{scope, environment, block, Strictness::strict};
  const std::vector<Recursor> recursors = derive(family);
  // What was cached while the types had no constructors may no longer be the whole truth.
  machine.reset();
  check_records(family, recursors);
}

InductiveBlock complete_inductive(Machine& machine, Environment& environment,
                                  const InductiveBlock& block) {
  Scope scope(machine, level_params_of(block));
  Family family{scope, environment, block, Strictness::lenient};
  return with_derived_records(family, derive(family));
}

}  // namespace leantwin::kernel
