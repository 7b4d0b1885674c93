#include "fuzz/generators/terms/terms.h"

#include <algorithm>

#include "fuzz/generators/terms/literals.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kVariablesTried = 8;
constexpr std::size_t kMostArguments = 100;

// Fills in the loose indices of `pattern` that stand where `target` has a subterm.
void match_pattern(Expr pattern, Expr target, Exprs& by_index) {
  for (; !pattern.is_closed(); pattern = pattern.fn(), target = target.fn()) {
    if (pattern.is(ExprKind::bvar)) by_index[pattern.index()] = target;
    if (!pattern.is(ExprKind::app) || !target.is(ExprKind::app)) return;
    if (pattern.arg().is(ExprKind::bvar)) by_index[pattern.arg().index()] = target.arg();
  }
}

bool heads_may_match(Expr pattern, Expr target) {
  const Expr head = head_of(pattern);
  const Expr other = head_of(target);
  if (head.is(ExprKind::bvar)) return head == pattern;
  return head.kind() == other.kind() && (head.is(ExprKind::sort) || head.name() == other.name());
}

// `function` at arguments that give it the type `goal`, which is reduced.
Expr applied_to_reach(Draft& draft, Expr function, Expr goal, int depth) {
  Model& model = draft.model;
  Expr type = model.infer(function);
  Expr result = type;
  Exprs by_index;
  for (; result.is(ExprKind::pi); result = result.body()) by_index.emplace_back();
  if (!heads_may_match(result, goal)) return {};
  match_pattern(result, goal, by_index);
  for (auto given = by_index.rbegin(); given != by_index.rend(); ++given) {
    if (*given && !model.convertible(model.infer(*given), type.domain())) return {};
    const Expr arg = *given ? *given : term_of(draft, type.domain(), depth - 1);
    function = draft.terms.app(function, arg);
    type = model.body_at(type, arg);
  }
  return model.convertible(type, goal) ? function : Expr();
}

Expr by_variable(Draft& draft, Expr goal, int /*depth*/) {
  return variable_of(draft, goal);
}

Expr by_call(Draft& draft, Expr goal, int depth) {
  for (int tries = 0; tries < 3; ++tries) {
    const Exprs& locals = draft.entropy.one_in(2) ? draft.hypotheses : draft.scope;
    if (locals.empty()) continue;
    const Expr call = applied_to_reach(draft, draft.entropy.pick(locals), goal, depth);
    if (call) return call;
  }
  return {};
}

Expr by_constant(Draft& draft, Expr goal, int depth) {
  const std::vector<Name>& names =
      draft.own.constants.empty() ? draft.prelude.vocabulary.constants : draft.own.constants;
  if (names.empty()) return {};
  return applied_to_reach(draft, at_some_levels(draft, draft.entropy.pick(names)), goal, depth);
}

Expr by_constructor(Draft& draft, Expr goal, int depth) {
  const Constant* head = draft.model.head_constant(goal);
  if (head == nullptr) return {};
  const Levels levels = head_of(goal).levels();
  if (head->signature.name.is("Quot")) {
    return applied_to_reach(draft, draft.terms.constant(draft.terms.name("Quot.mk"), levels), goal,
                            depth);
  }
  if (head->role != Role::type || head->family->constructors.empty()) return {};
  const Name constructor = draft.entropy.pick(head->family->constructors);
  return applied_to_reach(draft, draft.terms.constant(constructor, levels), goal, depth);
}

Expr literal_of(Draft& draft, Expr goal) {
  if (!goal.is(ExprKind::constant)) return {};
  if (goal.name().is("Nat")) return draft.terms.nat(draft.entropy.below(4));
  if (goal.name().is("Bool")) {
    return draft.model.constant(draft.entropy.one_in(2) ? "Bool.true" : "Bool.false");
  }
  return goal.name().is("String") ? some_string(draft) : Expr();
}

Expr by_introduction(Draft& draft, Expr goal, int depth) {
  if (goal.is(ExprKind::sort)) return type_in(draft, goal.level(), depth);
  if (goal.is(ExprKind::pi)) {
    Scope scope(draft);
    const auto [variables, result] = draft.model.binders(goal);
    for (const Expr variable : variables) scope.add(variable);
    return draft.model.lam(variables, term_of(draft, result, depth - (variables.size() > 1)));
  }
  const Expr literal = draft.entropy.percent(70) ? literal_of(draft, goal) : Expr();
  return literal ? literal : by_constructor(draft, goal, depth);
}

Expr by_let(Draft& draft, Expr goal, int depth) {
  if (depth < 1) return {};
  const Typed bound = some_term(draft, depth - 1);
  Scope scope(draft);
  const Expr variable = scope.bind(bound.type, bound.term);
  return draft.model.lam(variable, term_of(draft, goal, depth - 1));
}

Expr by_redex(Draft& draft, Expr goal, int depth) {
  if (depth < 1) return {};
  const Typed argument = some_term(draft, depth - 1);
  Scope scope(draft);
  const Expr variable = scope.bind(argument.type);
  return draft.terms.app(draft.model.lam(variable, term_of(draft, goal, depth - 1)), argument.term);
}

Expr by_recursor(Draft& draft, Expr goal, int depth) {
  if (depth < 1) return {};
  const Expr type = some_instance(draft, *some_family(draft), depth - 2);
  return eliminated(draft, term_of(draft, type, depth - 1), goal, depth - 1);
}

Expr by_projection(Draft& draft, Expr goal, int depth) {
  if (depth < 1) return {};
  const Expr box =
      draft.model.infer(paired(draft, {draft.model.local(goal), goal}, some_term(draft, -1)));
  return draft.terms.proj(head_of(box).name(), 0, term_of(draft, box, depth - 1));
}

Expr by_lift(Draft& draft, Expr goal, int depth) {
  if (depth < 1) return {};
  const Typed element = some_term(draft, depth - 2);
  Expr major = quotient_of(draft, element);
  if (draft.entropy.one_in(2)) major = draft.assume(draft.model.infer(major));
  const Expr function = term_of(draft, draft.model.arrow(element.type, goal), depth - 1);
  return lifted(draft, major, function, goal);
}

Expr by_arithmetic(Draft& draft, Expr goal, int depth) {
  if (!goal.is(ExprKind::constant) || !(goal.name().is("Nat") || goal.name().is("Bool"))) return {};
  const char* name = goal.name().is("Nat") ? draft.entropy.pick({"Nat.add", "Nat.sub", "Nat.pred"})
                                           : draft.entropy.pick({"Nat.beq", "Nat.ble"});
  return saturated(draft, draft.model.constant(name), depth - 1);
}

constexpr Move<Expr, Expr, int> kTermMoves[] = {
    {8, by_variable},
    {10, by_introduction},
    {4, by_call},
    {3, neutral_of},
    {2, by_constant, Feature::definitions},
    {3, by_let, Feature::lets},
    {3, by_redex, Feature::beta},
    {4, by_recursor, Feature::recursors},
    {2, by_projection, Feature::projections},
    {2, by_lift, Feature::quotients},
    {3, by_arithmetic, Feature::numerals},
};

Expr any_of_some_type(Draft& draft, int depth) {
  return term_of(draft, some_data_type(draft, depth - 1), depth);
}

Expr any_proof(Draft& draft, int depth) {
  return term_of(draft, type_in(draft, Level(), depth - 1), depth);
}

Expr any_construction(Draft& draft, int depth) {
  return constructed(draft, *some_family(draft), depth - 1);
}

Expr any_call(Draft& draft, int depth) {
  if (draft.own.constants.empty()) return {};
  return saturated(draft, at_some_levels(draft, draft.entropy.pick(draft.own.constants)),
                   depth - 1);
}

Expr any_elimination(Draft& draft, int depth) {
  return depth < 1 ? Expr() : eliminated(draft, some_term(draft, depth - 1).term, {}, depth - 1);
}

Expr any_projection(Draft& draft, int depth) {
  const Family* family =
      some_family(draft, [](const Family& each) { return each.constructors.size() == 1; });
  if (family == nullptr) return {};
  return projected(draft, term_of(draft, some_instance(draft, *family, depth - 1), depth));
}

constexpr Move<Expr, int> kAnyTermMoves[] = {
    {12, any_of_some_type},
    {1, any_proof},
    {3, any_construction},
    {4, any_call},
    {2, any_elimination, Feature::recursors},
    {3, any_projection, Feature::projections},
};

}  // namespace

Expr term_of(Draft& draft, Expr type, int depth) {
  const Expr goal = draft.model.whnf(type);
  Expr term;
  if (depth >= 0) {
    term = attempt(draft, kTermMoves, 3, goal, depth);
  } else {
    if (draft.entropy.percent(75)) term = variable_of(draft, goal);
    if (!term && draft.entropy.percent(75)) term = literal_of(draft, goal);
    if (!term && goal.is(ExprKind::sort)) term = type_in(draft, goal.level(), depth);
  }
  return term ? term : draft.assume(draft.entropy.one_in(3) ? type : goal);
}

Typed some_term(Draft& draft, int depth) {
  Expr term = depth < 0 ? Expr() : attempt(draft, kAnyTermMoves, 2, depth);
  if (!term) term = any_of_some_type(draft, depth);
  return {term, draft.model.infer(term)};
}

Expr variable_of(Draft& draft, Expr type, Expr except) {
  const std::size_t count = draft.scope.size() + draft.hypotheses.size();
  if (count == 0) return {};
  // Half of the searches begin at the innermost variable.
  const std::size_t start = draft.entropy.one_in(2) ? 0 : draft.entropy.below(count);
  for (std::size_t i = 0; i < std::min(count, kVariablesTried); ++i) {
    const std::size_t at = count - 1 - (start + i) % count;
    const std::size_t outer = draft.hypotheses.size();
    const Expr local = at < outer ? draft.hypotheses[at] : draft.scope[at - outer];
    if (local != except && draft.model.convertible(draft.model.entry(local).type, type))
      return local;
  }
  return {};
}

Expr neutral_of(Draft& draft, Expr type, int depth) {
  Exprs args;
  for (std::size_t count = draft.entropy.below(3); count > 0; --count) {
    const bool is_variable = !draft.scope.empty() && draft.entropy.percent(60);
    args.push_back(is_variable ? draft.entropy.pick(draft.scope)
                               : some_term(draft, depth - 1).term);
  }
  for (auto arg = args.rbegin(); arg != args.rend(); ++arg) {
    type = draft.model.arrow(draft.model.infer(*arg), type);
  }
  return draft.terms.app(draft.assume(type), args);
}

Expr saturated(Draft& draft, Expr function, int depth) {
  Model& model = draft.model;
  Expr type = model.whnf(model.infer(function));
  for (std::size_t count = 0; type.is(ExprKind::pi); ++count) {
    if (count == kMostArguments) throw Abandon{};
    const Expr arg = term_of(draft, type.domain(), depth);
    function = draft.terms.app(function, arg);
    type = model.whnf(model.body_at(type, arg));
  }
  return function;
}

Expr constructed(Draft& draft, const Family& family, int depth) {
  if (family.constructors.empty()) return {};
  return saturated(draft, at_some_levels(draft, draft.entropy.pick(family.constructors)), depth);
}

Expr paired(Draft& draft, Typed first, Typed second) {
  Model& model = draft.model;
  const Expr head =
      model.constant("PProd.mk", {model.level_of(first.type), model.level_of(second.type)});
  return draft.terms.app(head, {first.type, second.type, first.term, second.term});
}

}  // namespace leantwin::fuzz::gen
