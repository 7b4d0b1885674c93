#include "fuzz/generators/twists/edges.h"

#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/history.h"

namespace leantwin::fuzz::gen {
namespace {

Typed plain_value(Draft& draft) {
  Model& model = draft.model;
  const Expr value = draft.entropy.pick(
      {draft.terms.nat(0), draft.terms.nat(2), model.constant("Bool.true"), model.constant("Nat")});
  return {value, model.infer(value)};
}

Expr constant_relation(Draft& draft, Expr type, std::string_view proposition) {
  Model& model = draft.model;
  return model.lam(Exprs{model.local(type), model.local(type)}, model.constant(proposition));
}

Expr accessibility_proof(Draft& draft) {
  Model& model = draft.model;
  const Typed point = plain_value(draft);
  const Expr intro =
      draft.terms.app(model.constant("Acc.intro", {model.level_of(point.type)}),
                      {point.type, constant_relation(draft, point.type, "False"), point.term});
  const Telescope below = model.binders(model.infer(intro).domain());
  const Expr absurd =
      draft.terms.app(model.constant("False.elim", {Level()}), {below.body, below.locals.back()});
  return draft.terms.app(intro, model.lam(below.locals, absurd));
}

Expr quotient_proof(Draft& draft) {
  Model& model = draft.model;
  const Expr truth = model.constant("True");
  return draft.terms.app(
      model.constant("Quot.mk", {Level()}),
      {truth, constant_relation(draft, truth, "True"), model.constant("True.intro")});
}

// An edge only for a kernel without eta for proofs.
Expr structure_proof(Draft& draft) {
  const Expr truth = draft.model.constant("True");
  const Expr trivial = draft.model.constant("True.intro");
  return draft.terms.app(draft.model.constant("And.intro"), {truth, truth, trivial, trivial});
}

constexpr Move<Expr> kReadableProofs[] = {{2, accessibility_proof},
                                          {3, quotient_proof, Feature::quotients},
                                          {3, structure_proof, Feature::extended_eta}};

}  // namespace

Expr defined_with(Draft& draft, Typed typed, Hints hints) {
  const Expr name = draft.define(typed);
  if (!draft.entropy.one_in(16)) {
    std::get<Definition>(draft.result.declarations.back()).hints = hints;
  }
  return name;
}

Expr behind_proof(Draft& draft, Expr proof, Typed result) {
  Model& model = draft.model;
  draft.enabled.erase(Feature::proof_irrelevance);
  const Spine type = spine_of(model.whnf(model.infer(proof)));
  if (!type.head.name().is("Quot")) {
    return eliminated(draft, proof, result.type, [&](std::size_t, Expr minor) {
      return model.lam(model.binders(minor).locals, result.term);
    });
  }
  const Expr head = model.constant("Quot.lift", {Level(), model.level_of(result.type)});
  const Expr function = model.lam(model.local(type.args.front()), result.term);
  const Expr lift = draft.terms.app(draft.terms.app(head, type.args), {result.type, function});
  const Exprs related = model.binders(model.infer(lift).domain()).locals;
  const Expr same = by_reflexivity(draft, {result.term, result.term, result.type}).term;
  return draft.terms.app(lift, {model.lam(related, same), proof});
}

Chain some_chain(Draft& draft, Hidden hidden) {
  Model& model = draft.model;
  Entropy& entropy = draft.entropy;
  draft.need(Feature::conversion_edges);
  draft.doubt();
  const Elsewhere monomorphic(draft, {});
  Chain chain{.proof = attempt(draft, kReadableProofs, 1)};
  const Typed proof{chain.proof, model.infer(chain.proof)};
  chain.hidden = hidden == Hidden::variable ? draft.hypothesis(proof.type)
                                            : draft.define(proof, DefinitionKind::opaque);
  if (entropy.one_in(3)) {
    chain.proof =
        draft.define(proof, entropy.pick({DefinitionKind::definition, DefinitionKind::theorem}));
  }

  // Whether the second link computes may in turn depend on a rule that only some kernels have.
  if (hidden == Hidden::variable && entropy.one_in(4) && draft.use(Feature::extended_eta)) {
    const Expr guard = draft.hypothesis(model.infer(structure_proof(draft)));
    chain.proof = behind_proof(draft, guard, {chain.proof, proof.type});
  }

  // The reader may take other arguments, which are equal at some cost.
  Typed result = plain_value(draft);
  if (entropy.one_in(6)) {
    const Expr pair = paired(draft, result, result);
    result = {pair, model.infer(pair)};
  }
  const Expr variable = model.local(proof.type);
  Exprs variables{variable};
  if (entropy.percent(draft.enabled.contains(Feature::costs) ? 85 : 20)) {
    const auto place = entropy.one_in(4) ? variables.end() : variables.begin();
    variables.insert(place, model.local(model.constant("Nat")));
  }
  Expr reader = model.lam(variables, behind_proof(draft, variable, result));
  // Lean compares the arguments of a regular definition before it unfolds it, and of no other.
  if (!entropy.one_in(16)) {
    reader = defined_with(draft, {reader, model.infer(reader)}, {Hints::Kind::regular, 1});
  }
  const auto read = [&](Expr given) {
    Exprs args = variables;
    for (Expr& arg : args) arg = arg == variable ? given : some_zero(draft, kCheapRounds);
    return draft.terms.app(reader, args);
  };
  chain.links = {read(chain.hidden), read(chain.proof), result.term};
  chain.type = result.type;
  const std::size_t named_share = entropy.pick<std::size_t>({0, 0, 50, 100});
  for (Expr& link : chain.links) {
    if (entropy.percent(named_share))
      link = defined_with(draft, {link, chain.type}, {Hints::Kind::abbrev});
  }
  return chain;
}

}  // namespace leantwin::fuzz::gen
