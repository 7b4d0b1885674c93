#include "kernel/check/definition.h"

#include "kernel/check/failure.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/flat_map.h"

namespace leantwin::kernel {

void check_level_params(std::span<const Name> params) {
  if (params.size() < 2) return;
  FlatMap<bool> seen;
  for (const Name param : params) {
    if (!seen.insert({1, word_of(param.node())}, true)) {
      fail(Reason::duplicate_level_param, "the level parameter {} is declared twice", param);
    }
  }
}

void check_closed(Expr term) {
  if (!term.is_closed()) fail(Reason::loose_variable, "a variable has no binder", {{"in", term}});
  if (term.has_free_or_meta()) {
    fail(Reason::free_variable, "it has a free variable or a metavariable", {{"in", term}});
  }
}

void check_definition(Machine& machine, const Definition& definition, Levels params) {
  Evaluator& evaluator = machine.evaluator();
  const Value substitution = evaluator.identity(params);
  const Value type = evaluator.eval_closed(definition.signature.type, substitution);
  const Value sort = machine.sort_of<Mode::check>(type);
  if (definition.kind == DefinitionKind::theorem && !level::is_always_zero(machine.heap(), sort)) {
    fail(Reason::theorem_not_prop, "a theorem must state a proposition",
         {{"statement", type}, {"has type", evaluator.sort(sort)}});
  }
  if (!definition.value) return;
  const Value actual =
      machine.infer<Mode::check>(evaluator.eval_closed(definition.value, substitution));
  if (!machine.equal(actual, type)) {
    fail(Reason::value_mismatch, "the value does not have the stated type",
         {{"value has type", actual}, {"expected", type}});
  }
}

}  // namespace leantwin::kernel
