#include "fuzz/generators/twists/history.h"

#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/spots.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kBitsInRound = 320;
constexpr std::size_t kFewRounds = 50;

// The arguments differ, so the comparison fails before it succeeds.
Pair failing_question(Draft& draft, Typed subject) {
  Model& model = draft.model;
  const Expr nat = model.constant("Nat");
  const Expr forget = draft.define(
      {model.lam(model.local(subject.type), draft.terms.nat(0)), model.arrow(subject.type, nat)});
  const Expr other = draft.assume(subject.type);
  return {draft.terms.app(forget, subject.term), draft.terms.app(forget, other), nat};
}

Expr repeated_identity(Draft& draft, Typed start, Expr step, std::size_t rounds) {
  return eliminated(draft, draft.terms.nat(rounds), start.type, [&](std::size_t minor, Expr) {
    if (minor == 0) return start.term;
    return draft.model.lam(draft.model.local(draft.model.constant("Nat")), step);
  });
}

}  // namespace

Pair related_question(Draft& draft, Expr term) {
  Model& model = draft.model;
  Entropy& entropy = draft.entropy;
  const Typed subject{term, model.infer(term)};
  if (entropy.one_in(8)) return failing_question(draft, subject);
  Expr other = entropy.percent(85) ? function_expanded(draft, subject) : Expr();
  if (!other) other = entropy.one_in(2) ? model.whnf(term) : converted_at_root(draft, term);
  return entropy.one_in(2) ? Pair{term, other, subject.type} : Pair{other, term, subject.type};
}

Expr some_prefix(Entropy& entropy, Expr call) {
  if (entropy.one_in(4)) return head_of(call);
  while (call.is(ExprKind::app) && entropy.one_in(2)) call = call.fn();
  return call;
}

Expr after_question(Draft& draft, Pair question, Expr body) {
  const Typed proof = by_reflexivity(draft, question);
  return draft.model.lam(draft.model.local(proof.type, proof.term), body);
}

void ask_first(Draft& draft, Pair question) {
  Expr& value = std::get<Definition>(draft.result.declarations.back()).value;
  value = after_question(draft, question, value);
}

// A loop in a loop, so that no numeral is large.
Expr delayed(Draft& draft, Typed value, std::size_t rounds) {
  Model& model = draft.model;
  std::size_t side = 1;
  while (side * side < rounds) ++side;
  const Expr variable = model.local(value.type);
  const Expr inner =
      repeated_identity(draft, {variable, value.type}, model.lam(variable, variable), side - 1);
  return repeated_identity(draft, value, model.lam(variable, inner), side);
}

Expr some_zero(Draft& draft, std::size_t most_rounds) {
  const Typed zero{draft.terms.nat(0), draft.model.constant("Nat")};
  if (draft.entropy.one_in(4) || !draft.use(Feature::costs)) return zero.term;
  const std::size_t most = draft.entropy.one_in(4) ? most_rounds / 16 : most_rounds;
  const std::size_t rounds = draft.entropy.between(most / 2, most);
  // Arithmetic counts for as much as recursion, and takes far less time.
  if (draft.entropy.one_in(2 + rounds / kFewRounds)) return delayed(draft, zero, rounds);
  const auto shifted = [&](Operation direction, Expr number, std::size_t bits) {
    return draft.terms.app(draft.model.constant(spelling(direction)),
                           {number, draft.terms.nat(bits)});
  };
  const Expr large = shifted(Operation::shift_left, draft.terms.nat(1), rounds * kBitsInRound);
  return shifted(Operation::shift_right, large, rounds * kBitsInRound + 1);
}

void give_colliding_names(Draft& draft, Name first, Name second, Collision collision) {
  draft.new_names[first] = colliding_name(draft.terms, collision.first);
  draft.new_names[second] = colliding_name(draft.terms, collision.second);
}

void add_history(Draft& draft) {
  change_some_spot(draft, [&](Typed site) {
    const Pair question = related_question(draft, some_prefix(draft.entropy, site.term));
    if (!draft.entropy.one_in(4)) return after_question(draft, question, site.term);
    // In a declaration of its own, which the spot then mentions.
    const Typed proof = by_reflexivity(draft, question);
    return draft.model.lam(draft.model.local(proof.type, draft.define(proof)), site.term);
  });
}

void add_cost(Draft& draft) {
  change_some_spot(draft, [&](Typed site) {
    return delayed(draft, site, draft.entropy.below(draft.entropy.one_in(16) ? kCheapRounds : 10));
  });
}

void add_collision(Draft& draft) {
  if (!draft.collisions.of_constants) return;
  std::vector<const Signature*> candidates;
  for (const Declaration& declaration : draft.result.declarations) {
    const auto* definition = std::get_if<Definition>(&declaration);
    if (definition != nullptr && definition->signature.level_params.empty() &&
        !draft.new_names.contains(definition->signature.name)) {
      candidates.push_back(&definition->signature);
    }
  }
  std::vector<std::pair<const Signature*, const Signature*>> pairs;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) pairs.emplace_back(candidates[j], candidates[i]);
  }
  if (pairs.empty()) return;
  const auto [first, second] = draft.entropy.weighted(pairs, [](const auto& pair) {
    return alpha_equal(pair.first->type, pair.second->type) ? 30U : 1U;
  });
  give_colliding_names(draft, first->name, second->name, *draft.collisions.of_constants);
}

}  // namespace leantwin::fuzz::gen
