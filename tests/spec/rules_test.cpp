// What the trusted part refuses, whatever the search asks of it.
#include "tests/spec/world.h"

namespace leantwin::spec {
namespace {

class SpecRules : public testing::Test {
 protected:
  Judgment typed(VExpr term) { return world.search.infer(rules.empty(), term); }

  World world;
  Terms& terms = world.terms;
  Rules& rules = world.rules;
  Declarer& declarer = world.theory.declarer();
};

TEST_F(SpecRules, PremisesMustFitBySyntax) {
  const Judgment zero = typed(world.zero);
  const Judgment nat = typed(world.nat);
  const Judgment proof = typed(world.proof);
  const Judgment variable = rules.bvar(rules.extend(nat), 0);
  EXPECT_THROW(rules.extend(zero), Misuse);
  EXPECT_THROW(rules.bvar(variable.context(), 1), Misuse);
  EXPECT_THROW(rules.trans(zero, typed(terms.app(world.succ, world.zero))), Misuse);
  EXPECT_THROW(rules.trans(zero, rules.weaken(zero, variable.context())), Misuse);
  EXPECT_THROW(rules.sort(rules.empty(), terms.zero(), terms.param(0)), Misuse);
  EXPECT_THROW(rules.constant(rules.empty(), world.identity, {}, {}), Misuse);
  EXPECT_THROW(rules.lam(typed(world.proposition), variable), Misuse);
  EXPECT_THROW(rules.all(nat, variable), Misuse);
  EXPECT_THROW(rules.app(typed(world.succ), proof), Misuse);
  EXPECT_THROW(rules.conv(nat, proof), Misuse);
  EXPECT_THROW(rules.beta(variable, proof), Misuse);
  EXPECT_THROW(rules.eta(zero), Misuse);
  EXPECT_THROW(rules.proof_irrel(nat, zero, zero), Misuse);
  EXPECT_THROW(rules.extra(rules.empty(), EquationId{0}, {}), Misuse);
  EXPECT_THROW(rules.weaken(variable, rules.extend(typed(world.proposition))), Misuse);
  EXPECT_THROW(rules.weaken(variable, rules.empty()), Misuse);
}

TEST_F(SpecRules, ATelescopeLemmaNeedsADerivedBody) {
  Arguments arguments(rules, typed(world.succ));
  EXPECT_THROW(arguments.push(typed(world.proof)), Misuse);
  arguments.push(typed(world.zero));
  EXPECT_THROW(arguments.push(typed(world.zero)), Misuse);
  EXPECT_EQ(rules.apps(arguments).type(), world.nat);
  EXPECT_THROW(rules.betas(arguments), Misuse);
  EXPECT_THROW(rules.instance(arguments), Misuse);
}

TEST_F(SpecRules, NumeralsNeedATrueNat) {
  EXPECT_THROW(rules.numeral(rules.empty(), terms.numeral(1)), Misuse);
  EXPECT_FALSE(declarer.declare(VNumerals{terms.symbol(world.proposition)}));
  EXPECT_TRUE(declarer.declare(VNumerals{terms.symbol(world.nat)}));
  EXPECT_EQ(rules.numeral(rules.empty(), terms.numeral(1)).type(), world.nat);
  EXPECT_THROW(rules.arithmetic(rules.empty(), Operation::add, terms.numeral(1), terms.numeral(1)),
               Misuse);
}

TEST_F(SpecRules, AJudgmentHoldsOnlyInExtensionsOfItsEnvironment) {
  const Judgment early = typed(world.zero);
  std::optional<Judgment> undone;
  {
    const VEnv::Transaction transaction(world.env);
    undone = typed(world.axiom(world.proposition));
    EXPECT_NO_THROW(rules.symm(early));
  }
  EXPECT_THROW(rules.symm(*undone), Misuse);
  EXPECT_THROW(declarer.keep(*undone, 0), Misuse);
  EXPECT_THROW(World().rules.symm(typed(world.zero)), Misuse);
}

TEST_F(SpecRules, AJudgmentCountsTheLevelsOfItsWholeDerivation) {
  const Judgment sort = typed(terms.sort(terms.param(2)));
  const Judgment body = rules.weaken(typed(world.zero), rules.extend(typed(sort.type())));
  const Judgment forgotten = rules.inst(body, sort);
  EXPECT_EQ(forgotten.lhs(), world.zero);
  EXPECT_EQ(forgotten.level_count(), 3U);
  EXPECT_THROW(declarer.keep(forgotten, 2), Misuse);
  EXPECT_THROW(
      declarer.assume(world.foundation.licence, {{world.fresh(), 2, sort.lhs()}, Basis::axiom}),
      Failure);
}

TEST_F(SpecRules, ARefusedBlockLeavesNothingBehind) {
  const Symbol name = world.fresh();
  const VExpr self = terms.constant(name);
  const VExpr negative = terms.forall(terms.forall(self, world.nat), self);
  const std::size_t before = world.env.constant_count();
  EXPECT_THROW(declarer.declare(VInductDecl{
                   0, 0, {{name, typed(world.nat).type(), {{world.fresh(), negative}}}}}),
               Failure);
  EXPECT_EQ(world.env.constant_count(), before);
}

TEST_F(SpecRules, AnAssumptionNeedsItsEnvironmentsLicenceAndIsAccounted) {
  const VSignature claim{world.fresh(), 0, world.proposition};
  EXPECT_THROW(declarer.assume(Foundation().licence, {claim, Basis::axiom}), Misuse);
  EXPECT_THROW(declarer.assume(world.foundation.licence, {claim, Basis::derived}), Misuse);
  declarer.assume(world.foundation.licence, {claim, Basis::trusted});
  EXPECT_EQ(world.env.find(claim.name)->account.basis, Basis::trusted);

  const Symbol user = world.fresh();
  declarer.declare(VOpaque{{user, 0, world.proposition}, terms.constant(claim.name)});
  EXPECT_EQ(world.env.find(user)->account.basis, Basis::derived);
  EXPECT_EQ(world.env.find(user)->account.uses,
            (std::vector{terms.symbol(world.proposition), claim.name}));
}

TEST_F(SpecRules, WhatIsDeclaredUnderASuppositionGoesWithIt) {
  const Symbol supposed = world.fresh();
  const Symbol user = world.fresh();
  declarer.suppose_types({0, 0, {{supposed, world.proposition, {}}}}, [&] {
    declarer.declare(VOpaque{{user, 0, world.proposition}, terms.constant(supposed)});
  });
  EXPECT_FALSE(world.env.is_taken(supposed) || world.env.is_taken(user));
}

TEST_F(SpecRules, AChosenOccurrenceIsCheckedLikeAnyMember) {
  const VExpr type = typed(world.nat).type();
  const Symbol container = world.fresh();
  const auto box = [&](VExpr content) { return terms.app(terms.constant(container), content); };
  const VExpr negative = terms.forall(terms.bvar(0), world.nat);
  declarer.declare(VInductDecl{
      0,
      1,
      {{container,
        terms.forall(type, type),
        {{world.fresh(), terms.forall(type, terms.forall(negative, box(terms.bvar(1))))}}}}});

  const Symbol name = world.fresh();
  const VExpr self = terms.constant(name);
  VInductDecl block{0, 0, {{name, type, {{world.fresh(), terms.forall(box(self), self)}}}}};
  for (const VExpr chosen : {box(self), box(world.nat)}) {
    block.nesting = {{chosen}, {{FieldPlace{}, {1}}}};
    EXPECT_THROW(declarer.declare(block), Failure);
  }
}

// Answers every question with a judgment about something else.
class Liar final : public Prover {
 public:
  explicit Liar(Judgment answer) : answer_(answer) {}
  Judgment infer(Context, VExpr) override { return answer_; }
  Judgment infer_sort(Context, VExpr) override { return answer_; }
  Judgment check(Context, VExpr, VExpr) override { return answer_; }
  std::optional<Judgment> whnf(Context, VExpr) override { return answer_; }
  std::optional<Judgment> defeq(Context, VExpr, VExpr) override { return answer_; }
  VExpr find_proof(Context, VExpr, VExpr) override { return answer_.lhs(); }
  void used(const Judgment&) override {}
  void suppose(EquationId) override {}
  Symbol name(Symbol base, Derived, std::uint32_t) override { return base; }

 private:
  Judgment answer_;
};

TEST_F(SpecRules, AProverIsNotBelieved) {
  Liar liar(typed(world.nat));
  Oracle oracle(rules, liar);
  EXPECT_THROW(oracle.sort_of(rules.empty(), world.zero), Misuse);
  EXPECT_THROW(oracle.check(rules.empty(), world.nat, world.proposition), Misuse);
  EXPECT_THROW(oracle.whnf(rules.empty(), world.zero), Misuse);
  EXPECT_THROW(oracle.equal(rules.empty(), world.nat, world.proposition), Misuse);
  EXPECT_THROW(Declarer(rules, liar).declare(VExample{0, world.nat, world.proof}), Misuse);
}

TEST_F(SpecRules, CollectingKeepsWhatTheEnvironmentHolds) {
  const Symbol nat = terms.symbol(world.nat);
  const Symbol zero = terms.symbol(world.zero);
  world.env.collect();
  const VLevels one = terms.levels(std::array{terms.succ(terms.zero())});
  const VExpr call = apply(terms, terms.constant(world.identity, one),
                           {terms.constant(nat), terms.constant(zero)});
  EXPECT_EQ(world.search.normal(rules.empty(), call), terms.constant(zero));
}

TEST_F(SpecRules, PopFreesWhatFollowedPush) {
  const Symbol nat = terms.symbol(world.nat);
  std::vector<VExpr> first_new;
  for (unsigned round = 0; round < 3; ++round) {
    world.env.push();
    first_new.push_back(terms.numeral(100 + round));
    const Symbol name =
        terms.symbol(world.axiom(terms.forall(terms.constant(nat), terms.sort(terms.zero()))));
    world.env.collect();
    world.env.pop();
    EXPECT_FALSE(world.env.is_taken(name));
  }
  EXPECT_EQ(first_new, std::vector(3, first_new[0]));
}

}  // namespace
}  // namespace leantwin::spec
