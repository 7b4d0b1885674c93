// A trusted name on a constant that plays some ordinary role.
#include "fuzz/generators/hostile/hostile.h"
#include "fuzz/generators/hostile/names.h"
#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/history.h"
#include "fuzz/generators/twists/spots.h"

namespace leantwin::fuzz::gen {
namespace {

// Something that a kernel might take in the place of `site`, to its harm.
Expr decoy_for(Draft& draft, Typed site) {
  Model& model = draft.model;
  if (site.term.is(ExprKind::sort)) {
    return site.term.level() == Level() || draft.entropy.one_in(5)
               ? draft.terms.sort(near_level(draft, site.term.level()))
               : draft.prop();
  }
  if (!model.whnf(site.type).is(ExprKind::sort)) return differing(draft, site.term);
  return model.constant(draft.entropy.pick({"True", "True", "False", "Nat"}));
}

// A call of a new constant with a trusted name, which is `value` for `variables`.
Expr trusted_call(Draft& draft, const Exprs& variables, Typed value, const Exprs& args,
                  DefinitionKind kind) {
  Model& model = draft.model;
  const Expr body = kind == DefinitionKind::axiom ? Expr() : model.lam(variables, value.term);
  const Expr function = draft.define({body, model.pi(variables, value.type)}, kind);
  give_trusted_name(draft, head_of(function).name());
  return draft.terms.app(function, args);
}

Exprs variables_for(Draft& draft, const Exprs& args) {
  Exprs variables;
  for (const Expr arg : args) variables.push_back(draft.model.local(draft.model.infer(arg)));
  return variables;
}

// The spot as the argument that a function returns.
Expr selected_among_decoys(Draft& draft, Typed site) {
  Exprs args(draft.entropy.pick<std::size_t>({1, 2, 2, 2, 2, 3}));
  const std::size_t kept =
      draft.entropy.one_in(2) ? args.size() - 1 : draft.entropy.below(args.size());
  for (std::size_t i = 0; i < args.size(); ++i) {
    args[i] = i == kept ? site.term : decoy_for(draft, site);
  }
  const Exprs variables = variables_for(draft, args);
  const DefinitionKind kind =
      draft.entropy.one_in(12) ? DefinitionKind::opaque : DefinitionKind::definition;
  return trusted_call(draft, variables, {variables[kept], site.type}, args, kind);
}

Expr quotient_redex(Draft& draft) {
  const Typed element = some_term(draft, -1);
  const Expr goal = some_data_type(draft, -1);
  const Expr major = quotient_of(draft, element);
  return lifted(draft, major, draft.assume(draft.model.arrow(element.type, goal)), goal);
}

Expr recursor_redex(Draft& draft) {
  const Expr major = constructed(draft, *some_family(draft), -1);
  return major ? eliminated(draft, major, some_data_type(draft, -1), -1) : major;
}

Expr arithmetic_redex(Draft& draft) {
  const std::string_view name = draft.entropy.one_in(2)
                                    ? draft.entropy.pick({"Nat.pred", "Nat.succ", "Bool.not"})
                                    : draft.entropy.pick(kOperationNames);
  return saturated(draft, draft.model.constant(name), -1);
}

Expr identity_redex(Draft& draft) {
  const Typed value = some_term(draft, 0);
  return draft.terms.app(draft.model.constant("id", {draft.model.level_of(value.type)}),
                         {value.type, value.term});
}

constexpr Move<Expr> kRedexes[] = {
    {3, quotient_redex}, {2, recursor_redex}, {2, arithmetic_redex}, {1, identity_redex}};

// All of them, or all but the types, the proofs or any one.
Exprs some_arguments(Draft& draft, Exprs args) {
  Model& model = draft.model;
  switch (draft.entropy.below(5)) {
    case 0:
      std::erase_if(args, [&](Expr arg) { return model.infer(arg).is(ExprKind::sort); });
      break;
    case 1:
    case 3:
      std::erase_if(args, [&](Expr arg) { return model.is_proof(arg); });
      break;
    case 2:
      if (args.empty()) break;
      args.erase(args.begin() + static_cast<std::ptrdiff_t>(draft.entropy.below(args.size())));
      break;
    default:
      break;
  }
  return args;
}

// A call with the arguments of `call`, which may or may not reduce to it.
Expr imitation_of(Draft& draft, Expr call, bool is_false) {
  using enum DefinitionKind;
  const Exprs args = some_arguments(draft, spine_of(call).args);
  const DefinitionKind kind =
      is_false ? draft.entropy.pick({axiom, axiom, opaque, opaque, opaque, definition})
               : definition;
  const bool differs = kind == definition && (is_false || draft.entropy.one_in(2));
  const Typed value{differs ? differing(draft, call) : call, draft.model.infer(call)};
  return trusted_call(draft, variables_for(draft, args), value, args, kind);
}

}  // namespace

void add_hostile_name(Draft& draft) {
  Entropy& entropy = draft.entropy;
  if (!entropy.one_in(5)) {
    // The records of the plain block are what a kernel that looks through the name would derive.
    change_some_spot(
        draft, [&](Typed site) { return selected_among_decoys(draft, site); },
        entropy.pick({Records::dropped, Records::kept}));
    return;
  }
  const std::vector<Name> names =
      declared_names(draft.terms, entropy.pick(draft.result.declarations));
  if (!names.empty()) {
    give_trusted_name(draft, entropy.one_in(2) ? names.front() : entropy.pick(names));
  }
  draft.result.validity = Validity::unknown;
}

void impostor(Draft& draft) {
  Model& model = draft.model;
  const bool is_false = draft.strike(Fault::impostor);
  const Sealed closed(draft);
  const Expr redex = attempt(draft, kRedexes, 4);
  if (!redex) throw Abandon{};
  // It stands for the function, or for the constructor that the function consumes.
  const bool as_major = draft.entropy.one_in(4);
  const Expr call = imitation_of(draft, as_major ? redex.arg() : redex, is_false);
  const Expr term = as_major ? draft.terms.app(redex.fn(), call) : call;
  std::vector<Pair> questions;
  for (const Expr subject : {some_prefix(draft.entropy, call), head_of(call)}) {
    if (draft.entropy.percent(70)) questions.push_back(related_question(draft, subject));
  }
  pose_intact(draft, {term, model.whnf(is_false ? redex : term), model.infer(term)});
  for (const Pair& question : questions) ask_first(draft, question);
}

void namesakes(Draft& draft) {
  Model& model = draft.model;
  const Sealed closed(draft);
  const Expr redex = attempt(draft, kRedexes, 4);
  if (!redex) throw Abandon{};
  const Exprs args = some_arguments(draft, spine_of(redex).args);
  const Exprs variables = variables_for(draft, args);
  const Typed value{differing(draft, redex), model.infer(redex)};
  const Typed function{model.lam(variables, value.term), model.pi(variables, value.type)};
  for (const std::string_view dotted : trusted_names()) {
    const Name name = draft.terms.name(dotted);
    // A kernel that fails on one name is not asked about the later ones.
    if (!draft.prelude.index.declaring(name).empty() || draft.entropy.one_in(2)) continue;
    const Expr head = draft.define(function);
    give_trusted_name(draft, head.name(), name);
    draft.define(by_reflexivity(draft, {draft.terms.app(head, args), value.term, value.type}));
  }
  if (draft.result.declarations.empty()) throw Abandon{};
}

}  // namespace leantwin::fuzz::gen
