// The constructions that use the case's own declarations.
#include <algorithm>

#include "fuzz/escalate/axioms.h"
#include "fuzz/escalate/constructions/constructions.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::size_t kMostLemmas = 16;

// Each of its values is its own refutation.
constexpr std::string_view kNegative = R"(
inductive Absurd.Liar : Type where
  | mk (refutation : Absurd.Liar → False) : Absurd.Liar

theorem Absurd.lemma : False :=
  let refute : Absurd.Liar → False := fun (x : Absurd.Liar) => x.(Absurd.Liar.1) x;
  refute (Absurd.Liar.mk refute)
)";

std::size_t leading_lambdas(Expr term) {
  std::size_t count = 0;
  for (; term.is(ExprKind::lam); term = term.body()) ++count;
  return count;
}

// Two values of a type that must be a proposition, and the proof that they are equal.
Equation equal_proofs(Sampler& sampler, Expr type, Expr first) {
  Workbench& bench = sampler.bench();
  if (bench.level_of(type) != Level()) throw NoWay{};
  const Sampler::Instance second = sampler.constructed(bench.whnf(type), 1);
  if (!bench.equal(second.type, type)) throw NoWay{};
  return {type, first, second.term,
          bench.logic().call("Absurd.irrelevant", {}, {type, first, second.term})};
}

Expr refute_by_observer(Sampler& sampler, const Signature& getter, std::size_t variables,
                        std::uint32_t field) {
  Workbench& bench = sampler.bench();
  const Sampler::Instance observe = sampler.instance(getter, variables);
  const Expr type = observe.type.domain();
  const Expr structure = bench.whnf(type);
  const Equation proofs = equal_proofs(sampler, type, sampler.constructed(structure).term);
  const auto field_of = [&](Expr value) {
    const std::vector<Expr> args = spine_of(value).args;
    const std::size_t position = bench.family_of(structure)->num_params + field;
    if (position >= args.size()) throw NoWay{};
    return args[position];
  };
  Refuter refuter(sampler);
  const Expr result = observe.type.body();
  return refuter.refute({result, field_of(proofs.left), field_of(proofs.right),
                         refuter.congruence(proofs, observe.term, result)});
}

// The type whose recursor is used, or stated, with a level for its motive that it should not have.
std::optional<Name> wrongly_eliminated(Workbench& bench, const Evidence& evidence) {
  if (const auto* block = std::get_if<InductiveBlock>(&evidence.culprit)) {
    if (evidence.reason != Reason::recursor_mismatch) return std::nullopt;
    bench.add(*block);
    return name_of(*block);
  }
  const Expr site = evidence.site;
  if (!site || !site.is(ExprKind::constant) || !site.name().is_string() ||
      site.name().text() != "rec") {
    return std::nullopt;
  }
  return site.name().prefix();
}

}  // namespace

Declarations from_lemmas(Attempts& attempts, const Evidence& evidence) {
  std::vector<Declarations> candidates;
  const auto add = [&](Declarations support, const Definition& lemma) {
    support.emplace_back(with_axioms_bound(attempts.bench().terms(), evidence.before, lemma));
    candidates.push_back(evidence.before + support);
  };
  for (const Observer& observer : evidence.observers) {
    const Declarations& own = observer.declarations;
    add({own.begin(), own.end() - 1}, std::get<Definition>(own.back()));
  }
  std::for_each(evidence.lemmas.rbegin(), evidence.lemmas.rend(),
                [&](const Definition& lemma) { add({}, lemma); });
  candidates.resize(std::min(candidates.size(), kMostLemmas));

  Declarations smallest;
  for (const Declarations& candidate : candidates) {
    if (attempts.refute_last(candidate) && smallest.empty()) {
      smallest = attempts.needed_by_last(candidate);
    }
  }
  return smallest;
}

void from_projection(Attempts& attempts, const Evidence& evidence) {
  Workbench& bench = attempts.bench();
  for (const Observer& observer : evidence.observers) {
    Declarations declarations = evidence.before + observer.declarations;
    auto& getter = std::get<Definition>(declarations.back());
    getter = with_axioms_bound(bench.terms(), evidence.before, getter);
    if (!attempts.is_accepted(declarations)) continue;
    bench.enter(std::span(declarations).first(declarations.size() - 1));
    attempts.conclude_from_samples(declarations, [&](Sampler& sampler) {
      return refute_by_observer(sampler, getter.signature, leading_lambdas(getter.value) - 1,
                                observer.field);
    });
  }
}

void from_large_elimination(Attempts& attempts, const Evidence& evidence) {
  Workbench& bench = attempts.bench();
  bench.enter(evidence.before);
  const std::optional<Name> name = wrongly_eliminated(bench, evidence);
  const Family* family = name ? bench.family(*name) : nullptr;
  if (family == nullptr || family->constructors.empty()) return;
  const Declarations declarations = evidence.before + std::span(&evidence.culprit, 1);
  attempts.conclude_from_samples(declarations, [&](Sampler& sampler) {
    sampler.eliminate_freely(family->signature.name);
    const Expr head = sampler.instance(family->signature, family->num_params).term;
    const Sampler::Instance first = sampler.constructed(head);
    return Refuter(sampler).refute(equal_proofs(sampler, first.type, first.term));
  });
}

void from_negative_occurrence(Attempts& attempts, const Evidence& evidence) {
  const auto* block = std::get_if<InductiveBlock>(&evidence.culprit);
  if (block == nullptr || block->constructors.empty() ||
      (evidence.reason != Reason::non_positive && evidence.reason != Reason::invalid_occurrence)) {
    return;
  }
  TermStore& terms = attempts.bench().terms();
  const Logic& logic = attempts.bench().logic();
  attempts.refute_last(logic.parse(kNegative));
  // The target may miss the occurrence only as the case has hidden it.
  const Declarations on_own_block = logic.parse(
      kNegative, {{terms.name("Absurd.Liar"), name_of(*block)},
                  {terms.name("Absurd.Liar.mk"), block->constructors[0].signature.name}});
  attempts.refute_last(evidence.before + std::span(&evidence.culprit, 1) +
                       std::span(on_own_block).last(1));
}

}  // namespace leantwin::fuzz::escalate
