// The paper's lemmas and conjectures, on generated judgments. A counterexample to a conjecture
// would be a result about the theory: report it, and do not weaken the test.
#include "tests/spec/replay.h"

namespace leantwin::spec {
namespace {

Judgment left_side(Rules& rules, const Judgment& equal) {
  return rules.trans(equal, rules.symm(equal));
}
Judgment right_side(Rules& rules, const Judgment& equal) {
  return rules.trans(rules.symm(equal), equal);
}

// Γ, x : α, for the type α of a judgment in Γ.
Context with_its_type(World& world, const Judgment& judgment) {
  return world.search.extend(judgment.context(), judgment.type());
}

RC_GTEST_PROP(SpecLemmas, JudgmentsAreClosedInTheirContexts, ()) {
  World world;
  world.random_judgment(world.random_context());
  for (const Step& step : world.rules.trace()) {
    const Judgment& judgment = step.conclusion;
    for (const VExpr term : {judgment.lhs(), judgment.rhs(), judgment.type()}) {
      RC_ASSERT(world.terms.loose_range(term) <= world.terms.size(judgment.context().types()));
      RC_ASSERT(world.terms.level_count(term) <= judgment.level_count());
    }
  }
}

// This covers t-app, t-beta and instN over telescopes.
RC_GTEST_PROP(SpecLemmas, WhatTheSearchDerivesFollowsFromFigureOne, ()) {
  World world;
  const Judgment judgment = world.random_judgment(world.random_context());
  RC_ASSERT(same_conclusion(Replay(world).again(judgment), judgment));
}

RC_GTEST_PROP(SpecLemmas, Weakening, ()) {
  World world;
  const Context common = world.random_context();
  const std::uint32_t kept = below(3);
  const std::uint32_t added = 1 + below(2);
  const Judgment judgment = world.random_judgment(world.random_context(common, kept));
  const Judgment weaker = world.rules.weaken(judgment, world.random_context(common, added), kept);

  Replay replay(world);
  Replay::Values values = replay.identity(common);
  for (std::uint32_t i = 0; i < kept; ++i) values.push_back(replay.variable(count(values) + added));
  RC_ASSERT(same_conclusion(replay.run(judgment.step(), values, weaker.context()), weaker));
  for (Context rest = weaker.context(); rest != common; rest = world.rules.drop(rest, 1))
    RC_ASSERT(world.search.extend(world.rules.drop(rest, 1), world.terms.last(rest.types())) ==
              rest);
}

RC_GTEST_PROP(SpecLemmas, LevelSubstitution, ()) {
  World world;
  const Judgment judgment = world.random_judgment(world.random_context());
  const VLevels levels = world.terms.levels(
      std::array{random_level(world.terms, 3, 2), random_level(world.terms, 3, 2)});
  const Judgment instance = world.rules.inst_levels(judgment, levels);
  Replay replay(world, levels);
  RC_ASSERT(same_conclusion(
      replay.run(judgment.step(), replay.identity(judgment.context()), instance.context()),
      instance));
}

RC_GTEST_PROP(SpecLemmas, Substitution, ()) {
  World world;
  const Context context = world.random_context();
  const Judgment value = world.search.infer(context, world.random_term(context, 2));
  const Judgment judgment = world.random_judgment(with_its_type(world, value));
  Replay replay(world);
  const Replay::Values values = Replay::with(replay.identity(context), replay.value(value));
  RC_ASSERT(same_conclusion(replay.run(judgment.step(), values, context),
                            world.rules.inst(judgment, value)));
}

RC_GTEST_PROP(SpecLemmas, ContextConversion, ()) {
  World world;
  Rules& rules = world.rules;
  const Context context = world.random_context();
  const Judgment sorted = world.search.infer_sort(context, world.random_type(context, 3));
  const Judgment reduced = world.search.whnf(context, sorted.lhs()).value_or(sorted);
  RC_PRE(world.terms.is(reduced.type(), Kind::sort));
  const Judgment judgment = world.random_judgment(rules.extend(reduced));
  const Judgment converted = rules.defeq_df_l(judgment, reduced);

  Replay replay(world);
  const Replay::Value at_old_type = [&](Context at) {
    return rules.conv(rules.symm(replay.value(reduced)(at)),
                      replay.variable(world.terms.size(context.types()))(at));
  };
  const Replay::Values values = Replay::with(replay.identity(context), at_old_type);
  RC_ASSERT(same_conclusion(replay.run(judgment.step(), values, converted.context()), converted));
}

// f[a] ≡ (λx. f) a ≡ (λx. f') a' ≡ f'[a'], where the last step needs the same for the type of f.
Judgment inst_df_by_beta(World& world, const Judgment& equal, const Judgment& values) {
  Rules& rules = world.rules;
  Replay replay(world);
  const Judgment domain = replay.again(world.search.infer_sort(values.context(), values.type()));
  const Judgment first = rules.beta(left_side(rules, equal), left_side(rules, values));
  const Judgment middle = rules.app(rules.lam(domain, equal), values);
  Judgment last = rules.beta(right_side(rules, equal), right_side(rules, values));
  if (last.type() != first.type()) {
    const Judgment type = replay.again(world.search.infer_sort(equal.context(), equal.type()));
    last = rules.conv(rules.symm(inst_df_by_beta(world, type, values)), last);
  }
  return rules.trans(rules.symm(first), rules.trans(middle, last));
}

RC_GTEST_PROP(SpecLemmas, SubstitutionOfEqualTerms, ()) {
  World world;
  Replay replay(world);
  const Judgment values = world.random_judgment(world.random_context());
  const Judgment equal = world.random_judgment(with_its_type(world, values));
  RC_ASSERT(same_conclusion(inst_df_by_beta(world, replay.again(equal), replay.again(values)),
                            world.rules.inst_df(equal, values)));
}

void expect_derivable(World& world, const IsType& claim) {
  const Judgment sorted =
      Replay(world).again(world.search.infer_sort(claim.context(), claim.type()));
  RC_ASSERT(sorted.lhs() == claim.type() && world.terms.is(sorted.type(), Kind::sort));
  if (world.terms.is(claim.type(), Kind::sort)) {
    const VLevel level = world.terms.level(claim.type());
    RC_ASSERT(same_conclusion(world.rules.sort_inv(claim),
                              world.rules.sort(claim.context(), level, level)));
  } else if (world.terms.is(claim.type(), Kind::forall)) {
    const auto [domain, body] = world.rules.forall_inv(claim);
    RC_ASSERT(body.context() == world.search.extend(domain.context(), domain.type()));
    expect_derivable(world, domain);
    expect_derivable(world, body);
  }
}

RC_GTEST_PROP(SpecLemmas, TypesAreTypesAndSoAreTheirParts, ()) {
  World world;
  expect_derivable(world, world.rules.is_type(world.random_judgment(world.random_context())));
}

// instDF gives the right side a type that the search would not infer for it.
Judgment two_sided(World& world, bool of_types) {
  const Judgment values = world.random_judgment(world.random_context());
  const Context inner = with_its_type(world, values);
  const VExpr term = of_types ? world.random_type(inner, 3) : world.random_term(inner, 3);
  const Judgment equal = world.search.whnf(inner, term).value_or(world.search.infer(inner, term));
  return world.rules.inst_df(equal, values);
}

RC_GTEST_PROP(SpecConjectures, UniqueTyping, ()) {
  World world;
  const Judgment equal = two_sided(world, false);
  for (const VExpr side : {equal.lhs(), equal.rhs()}) {
    const VExpr inferred = world.search.infer(equal.context(), side).type();
    RC_ASSERT(world.search.defeq(equal.context(), inferred, equal.type()).has_value());
  }
}

RC_GTEST_PROP(SpecConjectures, SortsAndProductsAreInjectiveAndApart, ()) {
  World world;
  Terms& terms = world.terms;
  const Judgment equal = two_sided(world, true);
  const Context context = equal.context();
  const VExpr left = world.search.normal(context, equal.lhs());
  const VExpr right = world.search.normal(context, equal.rhs());
  RC_ASSERT(terms.kind(left) == terms.kind(right));
  if (terms.is(left, Kind::sort)) {
    RC_ASSERT(world.env.order().equal(terms.level(left), terms.level(right)));
  } else if (terms.is(left, Kind::forall)) {
    const Context inner = world.search.extend(context, terms.domain(left));
    RC_ASSERT(world.search.defeq(context, terms.domain(left), terms.domain(right)).has_value());
    RC_ASSERT(world.search.defeq(inner, terms.body(left), terms.body(right)).has_value());
  }
}

RC_GTEST_PROP(SpecConjectures, Strengthening, ()) {
  World world;
  const Context common = world.random_context();
  const Context narrow = world.random_context(common, 2);
  const Judgment first = world.search.infer(narrow, world.random_type(narrow, 2));
  const VExpr second =
      below(2) == 0 ? world.random_type(narrow, 2) : world.search.normal(narrow, first.lhs());
  const Judgment wide = world.rules.weaken(first, world.random_context(common, 2), 2);
  RC_ASSERT(
      world.search.defeq(wide.context(), wide.lhs(), world.terms.lift(second, 2, 2)).has_value() ==
      world.search.defeq(narrow, first.lhs(), second).has_value());
}

RC_GTEST_PROP(SpecConjectures, SubjectReductionAddsNothing, ()) {
  World world;
  const Context context = world.random_context();
  const Judgment argument = world.search.infer(context, world.random_term(context, 2));
  const VExpr body = world.random_term(with_its_type(world, argument), 3);
  const Judgment redex = world.search.infer(
      context, world.terms.app(world.terms.lam(argument.type(), body), argument.lhs()));
  RC_ASSERT_THROWS_AS(world.rules.subject_reduction(redex, nullptr), Misuse);
  world.rules.assume_conjectures(true);
  const Judgment assumed = world.rules.subject_reduction(redex, nullptr);
  world.rules.assume_conjectures(false);
  world.search.check(context, assumed.rhs(), assumed.type());
  RC_ASSERT(world.search.defeq(context, assumed.lhs(), assumed.rhs()).has_value());
}

}  // namespace
}  // namespace leantwin::spec
