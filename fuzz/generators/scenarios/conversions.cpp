#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

void pose_reduct(Draft& draft, Expr term) {
  if (term.is(ExprKind::app) && draft.entropy.one_in(10)) {
    // Without its last argument, which is mostly the major premise, it is stuck.
    return pose_or_miss(draft,
                        {term.fn(), converted(draft, term.fn(), 1), draft.model.infer(term.fn())});
  }
  const Expr reduct = normalised(draft, term, static_cast<int>(draft.entropy.below(4)));
  pose_or_miss(draft, {term, reduct, draft.model.infer(term)});
}

// A function of variables of one type, whose body reads just those at `read`.
Expr reader_of(Draft& draft, Expr type, std::size_t count, const std::vector<std::size_t>& read) {
  Model& model = draft.model;
  Exprs variables(count);
  for (Expr& variable : variables) variable = model.local(type);
  const Expr result = some_data_type(draft, -1);
  Expr head_type = result;
  Exprs args;
  for (const std::size_t position : read) {
    head_type = model.arrow(type, head_type);
    args.push_back(variables[position]);
  }
  Expr body = draft.terms.app(draft.hypothesis(head_type), args);
  if (draft.entropy.one_in(2)) {
    body = model.lam(model.local(some_type(draft, -1)), body);
    if (draft.entropy.one_in(2)) {
      body = draft.terms.app(draft.assume(model.arrow(model.infer(body), result)), body);
    }
  }
  return model.lam(variables, converted(draft, body, draft.entropy.below(2)));
}

}  // namespace

void typed_definition(Draft& draft) {
  Typed typed = some_term(draft, static_cast<int>(draft.entropy.between(1, 2)));
  typed.term = converted(draft, typed.term, draft.entropy.below(3));
  typed.type = converted(draft, typed.type, draft.entropy.below(2));
  const bool misstated = draft.planned == Fault::theorem_not_prop &&
                         !draft.model.is_proof(typed.term) &&
                         draft.strike(Fault::theorem_not_prop, Validity::invalid);
  if (misstated) return draft.conclude(typed, DefinitionKind::theorem);
  if (draft.entropy.one_in(8)) {
    draft.define({.type = typed.type}, DefinitionKind::axiom);
    draft.hypotheses.clear();
    return;
  }
  draft.conclude(typed);
}

void conversion_chain(Draft& draft) {
  const Typed typed = some_term(draft, draft.entropy.one_in(4) ? 2 : 1);
  pose_or_miss(draft,
               {typed.term, converted(draft, typed.term, draft.entropy.between(1, 2)), typed.type});
}

void evaluation(Draft& draft) {
  const Family& family = *some_family(draft);
  Expr term;
  if (draft.entropy.one_in(3)) {
    term = recursor_call(draft, family, 1);
  } else if (const Expr major = constructed(draft, family, draft.entropy.one_in(3) ? 1 : 0)) {
    const Expr goal = draft.entropy.one_in(3) ? Expr() : some_data_type(draft, -1);
    term = eliminated(draft, major, goal, draft.entropy.one_in(4) ? 0 : -1);
  }
  if (!term) term = some_term(draft, 2).term;
  draft.need(Feature::recursors);
  pose_reduct(draft, term);
}

// Only a kernel that tells its reducts has more to do here than to type the term.
void elimination(Draft& draft) {
  Entropy& entropy = draft.entropy;
  const Family& family = *some_family(draft);
  Expr major = constructed(draft, family, -1);
  if (!major) throw Abandon{};
  // A variable computes only by eta.
  if (entropy.percent(family.has_eta() ? 70 : 15)) major = draft.assume(draft.model.infer(major));
  Expr term = eliminated(draft, major, {}, [&](std::size_t, Expr type) {
    return entropy.one_in(4) ? term_of(draft, type, -1) : draft.assume(type);
  });
  if (!term) throw Abandon{};
  if (entropy.one_in(8)) term = converted(draft, term, 1);
  draft.need(Feature::recursors);
  draft.conclude({term, draft.model.infer(term)});
}

void quotient_evaluation(Draft& draft) {
  const Typed element = some_term(draft, -1);
  const Expr goal = some_data_type(draft, draft.entropy.one_in(3) ? 0 : -1);
  const Expr major = quotient_of(draft, element);
  const Expr function = draft.assume(draft.model.arrow(element.type, goal));
  const Expr term = lifted(draft, major, function, goal);
  draft.need(Feature::quotients);
  pose_reduct(draft, term ? term : major);
}

void one_function_twice(Draft& draft) {
  Entropy& entropy = draft.entropy;
  const Typed usual = some_term(draft, entropy.one_in(3) ? 0 : -1);
  const Expr unusual = differing(draft, usual.term);
  const bool wide = draft.use(Feature::many_binders);
  const std::size_t count = wide ? entropy.between(62, 70) : entropy.between(1, 3);
  const std::size_t changed = entropy.below(wide && entropy.one_in(2) ? 8 : count);
  const std::size_t odds = wide && entropy.one_in(2) ? 32 : entropy.between(1, 2);
  const bool faulty = draft.strike(Fault::different_argument);
  std::vector<std::size_t> read;
  for (std::size_t i = 0; i < count; ++i) {
    if (i == changed ? faulty : entropy.one_in(odds)) read.push_back(i);
  }
  Expr function = reader_of(draft, usual.type, count, read);
  if (entropy.one_in(2) && draft.use(Feature::definitions)) {
    function = draft.define({function, draft.model.infer(function)});
  }
  Exprs args(count, usual.term);
  const Expr left = draft.terms.app(function, args);
  // Its type may differ a little, which only a near miss can afford.
  args[changed] = faulty ? unusual : draft.assume(usual.type);
  pose(draft, {left, draft.terms.app(function, args), draft.model.infer(left)});
}

// One node under two binders: of two types, or a lambda and a Pi.
void one_body_twice(Draft& draft) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const Expr domain = some_type(draft, 0);
  const Expr variable = model.local(domain);
  const Expr result =
      draft.entropy.one_in(2) ? terms.sort(some_level(draft)) : some_type(draft, -1);
  // The type of the body may mention the variable too.
  const Expr stated = draft.entropy.one_in(2)
                          ? result
                          : terms.app(model.lam(model.local(domain), result), variable);
  const Expr use = terms.app(draft.assume(model.pi(variable, stated)), variable);
  const Expr first = model.lam(variable, converted(draft, use, draft.entropy.below(2)));
  const Expr first_type = model.arrow(domain, result);
  if (result.is(ExprKind::sort) && draft.strike(Fault::binder_kind)) {
    return draft.conclude({first, terms.pi(first.name(), domain, first.body())},
                          DefinitionKind::definition);
  }
  const Expr other =
      draft.strike(Fault::shared_body) ? differing(draft, domain) : converted(draft, domain, 1);
  const Typed second{terms.lam(first.name(), other, first.body()), model.arrow(other, result)};
  if (draft.entropy.one_in(2)) {
    return draft.conclude({model.lam(model.local(first_type, first), second.term), second.type});
  }
  const Expr box = paired(draft, {first, first_type}, second);
  draft.conclude({box, model.infer(box)});
}

// A name for a term, compared with that term.
void unfolding(Draft& draft) {
  Model& model = draft.model;
  const Typed value = some_term(draft, 0);
  const bool faulty = draft.strike(Fault::illegal_unfolding);
  if (draft.entropy.one_in(2)) {
    const Expr name =
        draft.define(value, faulty ? DefinitionKind::opaque : DefinitionKind::definition);
    return pose(draft, {name, value.term, value.type});
  }
  const Expr variable = model.local(value.type, faulty ? Expr() : value.term);
  const Expr proof = by_reflexivity(draft, {value.term, variable, value.type}).term;
  const Expr check = model.local(equation(draft, value.type, value.term, variable), proof);
  const Expr function = model.lam(Exprs{variable, check}, draft.terms.nat(0));
  draft.conclude(
      {faulty ? draft.terms.app(function, value.term) : function, model.constant("Nat")});
}

}  // namespace leantwin::fuzz::gen
