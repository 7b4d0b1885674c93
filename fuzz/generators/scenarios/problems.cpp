#include "fuzz/generators/scenarios/problems.h"

#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

Expr as_argument(Draft& draft, Typed hole) {
  Model& model = draft.model;
  const Expr result =
      draft.entropy.one_in(3) ? draft.terms.sort(some_level(draft)) : some_data_type(draft, -1);
  if (draft.entropy.one_in(3)) {
    const Typed later = some_term(draft, -1);
    const Expr function = draft.assume(model.arrow(hole.type, model.arrow(later.type, result)));
    return draft.terms.app(function, {hole.term, later.term});
  }
  return draft.terms.app(neutral_of(draft, model.arrow(hole.type, result), -1), hole.term);
}

// The function is a field, as the method of an instance is.
Expr as_method_argument(Draft& draft, Typed hole) {
  Model& model = draft.model;
  const Expr type = model.arrow(hole.type, some_data_type(draft, -1));
  const Typed method{draft.assume(type), type};
  Expr instance = paired(draft, method, some_term(draft, -1));
  const Name structure = head_of(instance).name().prefix();
  const bool is_defined =
      !draft.sealed && draft.entropy.one_in(2) && draft.use(Feature::definitions);
  instance = is_defined ? draft.define({instance, model.infer(instance)})
                        : draft.assume(model.infer(instance));
  return draft.terms.app(draft.terms.proj(structure, 0, instance), hole.term);
}

Expr as_function(Draft& draft, Typed hole) {
  const Expr type = draft.model.whnf(hole.type);
  if (!type.is(ExprKind::pi)) return {};
  return draft.terms.app(hole.term, term_of(draft, type.domain(), -1));
}

Expr as_body(Draft& draft, Typed hole) {
  return draft.model.lam(draft.model.local(some_type(draft, -1)), hole.term);
}

Expr as_part_of_pi(Draft& draft, Typed hole) {
  if (!draft.model.whnf(hole.type).is(ExprKind::sort)) return {};
  const Expr other = some_type(draft, -1);
  return draft.entropy.one_in(2) ? draft.model.arrow(hole.term, other)
                                 : draft.model.arrow(other, hole.term);
}

Expr as_field(Draft& draft, Typed hole) {
  const Typed other = some_term(draft, -1);
  return draft.entropy.one_in(2) ? paired(draft, hole, other) : paired(draft, other, hole);
}

Expr as_subject(Draft& draft, Typed hole) {
  return projected(draft, hole.term);
}

Expr as_major(Draft& draft, Typed hole) {
  if (!draft.model.instance(hole.type)) return {};
  return eliminated(draft, hole.term, some_data_type(draft, -1), -1);
}

Expr as_minor(Draft& draft, Typed hole) {
  const Expr major = draft.assume(some_instance(draft, *some_family(draft), -1));
  const std::size_t chosen = draft.entropy.below(2);
  return eliminated(draft, major, hole.type, [&](std::size_t index, Expr type) {
    if (index > 0 && index != chosen) return term_of(draft, type, -1);
    return draft.model.lam(draft.model.binders(type).locals, hole.term);
  });
}

Expr as_quotient_part(Draft& draft, Typed hole) {
  const Expr element = quotient_of(draft, hole);
  if (draft.entropy.one_in(2)) return element;
  const Expr function = draft.model.lam(draft.model.local(hole.type), hole.term);
  return lifted(draft, draft.assume(draft.model.infer(element)), function, hole.type);
}

constexpr Move<Expr, Typed> kContextMoves[] = {
    {4, as_argument},
    {4, as_function},
    {2, as_body},
    {6, as_part_of_pi},
    {2, as_field},
    {6, as_subject, Feature::projections},
    {3, as_method_argument, Feature::projections},
    {5, as_major, Feature::recursors},
    {2, as_minor, Feature::recursors},
    {2, as_quotient_part, Feature::quotients},
};

// Binds a hypothesis, and those that depend on it, on each side.
Pair under_binders(Draft& draft, Pair pair) {
  Model& model = draft.model;
  Exprs locals = model.locals_in(Exprs{pair.left, pair.right, pair.type});
  if (locals.empty()) return pair;
  const Expr chosen = draft.entropy.pick(locals);
  std::erase_if(locals, [&](Expr local) { return !model.mentions(local, chosen); });
  std::erase_if(draft.hypotheses, [&](Expr local) { return model.mentions(local, chosen); });
  if (pair.type.is(ExprKind::sort) && draft.entropy.one_in(2)) {
    const Expr left = model.pi(locals, pair.left);
    return {left, model.pi(locals, pair.right), model.infer(left)};
  }
  return {model.lam(locals, pair.left), model.lam(locals, pair.right), model.pi(locals, pair.type)};
}

// Makes the checker compare the type of `claim.term` with `claim.type`, in one of the places where
// a rule asks for that.
void conclude_by_comparison(Draft& draft, Typed claim, Expr found) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const Expr nat = model.constant("Nat");
  const Expr constant_function = model.lam(model.local(claim.type), terms.nat(0));
  switch (draft.entropy.below(8)) {
    case 0:
      return draft.conclude(
          {terms.app(draft.assume(model.arrow(claim.type, nat)), claim.term), nat});
    case 1:
      return draft.conclude({terms.app(constant_function, claim.term), nat});
    case 2:
      return draft.conclude({model.lam(model.local(claim.type, claim.term), terms.nat(0)), nat});
    case 3:
      return draft.conclude({constant_function, model.arrow(found, nat)});
    default:
      return draft.conclude(claim);
  }
}

// A type that reduces to `Nat` by K, if the sides are convertible.
void conclude_by_k(Draft& draft, Pair pair) {
  const Expr nat = draft.model.constant("Nat");
  const Expr proof = draft.assume(equation(draft, pair.type, pair.left, pair.right));
  const Expr gate = eliminated(draft, proof, draft.terms.sort(draft.one()),
                               [&](std::size_t, Expr) { return nat; });
  draft.conclude({draft.terms.nat(0), gate}, DefinitionKind::definition);
}

void declare_equal(Draft& draft, Pair pair) {
  if (draft.entropy.one_in(2)) std::swap(pair.left, pair.right);
  if (pair.type.is(ExprKind::sort) && draft.entropy.percent(70)) {
    pose_types(draft, pair.left, pair.right);
  } else if (draft.entropy.one_in(3) && draft.use(Feature::k_reduction)) {
    conclude_by_k(draft, pair);
  } else if (draft.entropy.one_in(2)) {
    conclude_by_comparison(draft, by_reflexivity(draft, pair),
                           equation(draft, pair.type, pair.left, pair.left));
  } else {
    const Expr family =
        draft.assume(draft.model.arrow(pair.type, draft.terms.sort(some_level(draft))));
    pose_types(draft, draft.terms.app(family, pair.left), draft.terms.app(family, pair.right));
  }
}

}  // namespace

Pair in_context(Draft& draft, Pair pair, std::size_t layers) {
  Model& model = draft.model;
  for (; layers > 0; --layers) {
    if (draft.entropy.one_in(4)) {
      pair = under_binders(draft, pair);
      continue;
    }
    const Expr hole = model.local(pair.type);
    const Expr context = attempt(draft, kContextMoves, 4, Typed{hole, pair.type});
    if (!context) continue;
    pair = {model.substitute(context, hole, pair.left), model.substitute(context, hole, pair.right),
            model.substitute(model.infer(context), hole, pair.left)};
  }
  return pair;
}

void pose(Draft& draft, Pair pair) {
  Entropy& entropy = draft.entropy;
  const auto convert_sides = [&](std::size_t most) {
    pair.left = converted(draft, pair.left, entropy.below(most + 1));
    pair.right = converted(draft, pair.right, entropy.below(most + 1));
  };
  const bool inside = entropy.one_in(2);
  if (inside) convert_sides(2);
  pair = in_context(draft, pair, entropy.pick<std::size_t>({0, 0, 1, 1, 1, 2}));
  if (!inside) convert_sides(entropy.one_in(8) ? 4 : 1);
  declare_equal(draft, pair);
}

void pose_or_miss(Draft& draft, Pair pair) {
  Expr other;
  if (draft.planned == Fault::different_subterm) other = differing(draft, pair.right);
  if (draft.planned == Fault::wrong_variable) other = with_other_variable(draft, pair.right);
  if (!other) return pose(draft, pair);
  if (draft.entropy.one_in(2) && draft.use(Feature::repetition)) {
    const Exprs hypotheses = draft.hypotheses;
    draft.conclude(by_reflexivity(draft, pair));
    draft.hypotheses = hypotheses;
  }
  draft.strike(draft.planned.value_or(Fault::different_subterm));
  pose(draft, {pair.left, other, pair.type});
}

void pose_intact(Draft& draft, Pair pair) {
  if (draft.entropy.one_in(3)) {
    const Expr hole = draft.model.local(pair.type);
    const Expr context = as_argument(draft, {hole, pair.type});
    pair = {draft.model.substitute(context, hole, pair.left),
            draft.model.substitute(context, hole, pair.right), draft.model.infer(context)};
  }
  declare_equal(draft, pair);
}

void pose_types(Draft& draft, Expr left, Expr right) {
  conclude_by_comparison(draft, {draft.assume(left), right}, left);
}

Typed by_reflexivity(Draft& draft, Pair pair) {
  const Expr head = draft.model.constant("Eq.refl", {draft.model.level_of(pair.type)});
  return {draft.terms.app(head, {pair.type, pair.left}),
          equation(draft, pair.type, pair.left, pair.right)};
}

}  // namespace leantwin::fuzz::gen
