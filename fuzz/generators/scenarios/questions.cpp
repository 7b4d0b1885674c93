// Questions whose answer may depend on the order, the cost or the hashes of a kernel's work.
#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/edges.h"
#include "fuzz/generators/twists/history.h"

namespace leantwin::fuzz::gen {
namespace {

// More than a kernel spends on one way of comparing before it tries another.
constexpr std::size_t kDearRounds = 9000;

// A definition that returns one argument and ignores the other, which may be dear.
Pair beside_idle_argument(Draft& draft, Pair pair, std::size_t rounds) {
  Model& model = draft.model;
  const Expr kept = model.local(pair.type);
  const Expr idle = model.local(model.constant("Nat"));
  const bool idle_first = !draft.entropy.one_in(4);
  const Expr lambda = model.lam(idle_first ? Exprs{idle, kept} : Exprs{kept, idle}, kept);
  const Expr function = draft.define({lambda, model.infer(lambda)});
  const auto call = [&](Expr side, Expr number) {
    return draft.terms.app(function, idle_first ? Exprs{number, side} : Exprs{side, number});
  };
  const Expr other = draft.terms.nat(draft.entropy.below(8) / 7);
  return {call(pair.left, some_zero(draft, rounds)), call(pair.right, other), pair.type};
}

// The pair is compared in the course of a reduction.
Pair as_indices_of_k(Draft& draft, Pair pair) {
  const Expr proof = draft.assume(by_reflexivity(draft, pair).type);
  const Typed result = some_term(draft, -1);
  draft.need(Feature::k_reduction);
  return {behind_proof(draft, proof, result), result.term, result.type};
}

Pair as_operand(Draft& draft, Pair pair) {
  if (!alpha_equal(pair.type, draft.model.constant("Nat"))) return pair;
  const Expr operation = draft.model.constant(draft.entropy.pick(kOperationNames));
  const Expr other =
      draft.entropy.one_in(3) ? draft.assume(pair.type) : draft.terms.nat(draft.entropy.below(3));
  const bool first = draft.entropy.one_in(2);
  const auto call = [&](Expr side) {
    return draft.terms.app(operation, first ? Exprs{side, other} : Exprs{other, side});
  };
  return {call(pair.left), call(pair.right), draft.model.infer(call(pair.left))};
}

// The sides are the arguments of one definition, or the values of two.
Pair behind_definitions(Draft& draft, Pair pair) {
  Model& model = draft.model;
  if (draft.entropy.one_in(2)) {
    return {draft.define({pair.left, pair.type}), draft.define({pair.right, pair.type}), pair.type};
  }
  const Expr hole = model.local(pair.type);
  Expr body = projected(draft, hole);
  if (!body) body = as_operand(draft, {hole, hole, pair.type}).left;
  const Expr function = draft.define({model.lam(hole, body), model.pi(hole, model.infer(body))});
  const Expr left = draft.terms.app(function, pair.left);
  return {left, draft.terms.app(function, pair.right), model.infer(left)};
}

Pair neighbours(const Chain& chain, std::size_t first) {
  return {chain.links.at(first), chain.links.at(first + 1), chain.type};
}

Chain chain_for_question(Draft& draft) {
  return some_chain(draft, draft.entropy.pick({Hidden::constant, Hidden::variable}));
}

}  // namespace

Pair layered(Draft& draft, Pair pair, std::size_t layers) {
  for (; layers > 0; --layers) {
    switch (draft.entropy.below(6)) {
      case 0:
        pair = beside_idle_argument(draft, pair, kCheapRounds);
        break;
      case 1:
      case 2:
        if (draft.use(Feature::k_reduction)) pair = as_indices_of_k(draft, pair);
        break;
      case 3:
        if (draft.use(Feature::numerals)) pair = as_operand(draft, pair);
        break;
      case 4:
        if (!draft.sealed && draft.use(Feature::definitions))
          pair = behind_definitions(draft, pair);
        break;
      default:
        pair = in_context(draft, pair, 1);
    }
  }
  return pair;
}

void edge_question(Draft& draft) {
  Entropy& entropy = draft.entropy;
  if (!draft.strike(Fault::intransitive)) {
    const Chain chain = chain_for_question(draft);
    const Pair pair = neighbours(chain, entropy.below(4) / 3);
    return pose_intact(draft, layered(draft, pair, entropy.below(4)));
  }
  const Chain chain = some_chain(draft);
  Pair ends{chain.links.front(), chain.links.back(), chain.type};
  if (entropy.one_in(2)) ends.left = converted_at_root(draft, ends.left);
  if (entropy.one_in(2)) ends.right = converted_at_root(draft, ends.right);
  const std::size_t first = entropy.below(2);
  if (entropy.one_in(4)) draft.conclude(by_reflexivity(draft, neighbours(chain, first)));
  pose_intact(draft, layered(draft, ends, entropy.below(2)));
  for (const std::size_t link : {first, 1 - first}) {
    if (!entropy.one_in(8)) ask_first(draft, neighbours(chain, link));
  }
}

void dear_question(Draft& draft) {
  Entropy& entropy = draft.entropy;
  draft.result.may_decline = true;
  Pair pair{};
  draft.enabled.insert(Feature::k_reduction);
  if (entropy.percent(60)) {
    pair = neighbours(chain_for_question(draft), 0);
  } else {
    const Typed typed = some_term(draft, 0);
    pair = {typed.term, converted(draft, typed.term, entropy.between(1, 2)), typed.type};
  }
  pair = layered(draft, pair, entropy.between(1, 2));
  pose_intact(draft, beside_idle_argument(draft, pair, kDearRounds));
}

// Two constants in one context: a question about the first, then the same about the second.
void lookalikes(Draft& draft) {
  Model& model = draft.model;
  const Elsewhere monomorphic(draft, {});
  const auto some_constant = [&](Expr type) {
    const Sealed closed(draft);
    if (draft.entropy.one_in(2)) return draft.define({.type = type}, DefinitionKind::axiom);
    return draft.define({term_of(draft, type, -1), type});
  };
  const Expr type = draft.entropy.pick(
      {model.constant("Nat"), model.constant("Bool"), draft.terms.sort(draft.one()), draft.prop()});
  const Expr first = some_constant(type);
  const Expr second = some_constant(type);
  const Expr hole = model.local(type);
  const Pair context = in_context(draft, {hole, hole, type}, draft.entropy.below(3));
  const Expr left = model.substitute(context.left, hole, first);
  const Pair question{left, model.whnf(left), model.infer(left)};
  const Typed earlier = by_reflexivity(draft, question);
  draft.strike(Fault::different_subterm);
  const Typed later =
      by_reflexivity(draft, {model.substitute(context.left, hole, second),
                             draft.entropy.pick({question.left, question.right}), question.type});
  draft.conclude({model.lam(model.local(earlier.type, earlier.term), later.term), later.type});
}

}  // namespace leantwin::fuzz::gen
