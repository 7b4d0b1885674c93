#include "fuzz/escalate/attempts.h"

#include <algorithm>

#include "fuzz/support/edits.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::size_t kSamples = 60;
// A refutation that the target refuses is likely to be refused in its next form too.
constexpr std::size_t kMostRefusals = 4;

}  // namespace

Declarations operator+(Declarations front, std::span<const Declaration> back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

Attempts::Attempts(Workbench& bench, const FalseProofs& proofs, const Predicate& target_accepts,
                   const EscalationLimits& limits)
    : bench_(bench),
      proofs_(proofs),
      target_accepts_(target_accepts),
      tests_left_(limits.max_tests) {
  if (limits.time) deadline_ = std::chrono::steady_clock::now() + *limits.time;
}

bool Attempts::is_over() const {
  return proof_ || tests_left_ == 0 || (deadline_ && std::chrono::steady_clock::now() > *deadline_);
}

Declarations Attempts::needed_by_last(const Declarations& declarations) const {
  return fuzz::needed_by_last(bench_.terms(), declarations);
}

bool Attempts::ask(const Declarations& candidate) {
  if (is_over()) return false;
  --tests_left_;
  return target_accepts_(candidate);
}

bool Attempts::is_accepted(const Declarations& declarations) {
  return ask(needed_by_last(bench_.logic().declarations() + declarations));
}

void Attempts::conclude(const Declarations& declarations, Expr proof) {
  const Logic& logic = bench_.logic();
  const Declaration theorem =
      Definition{.kind = DefinitionKind::theorem,
                 .signature = {bench_.terms().name("inconsistent"), {}, logic.call("False")},
                 .value = proof};
  Declarations candidate =
      needed_by_last(logic.declarations() + declarations + std::span(&theorem, 1));
  if (proofs_.is_closed(candidate) && ask(candidate)) proof_ = std::move(candidate);
}

void Attempts::conclude_from_samples(const Declarations& declarations,
                                     const std::function<Expr(Sampler&)>& build) {
  std::size_t refusals = 0;
  for (std::size_t number = 0; number < kSamples && refusals < kMostRefusals && !is_over();
       ++number) {
    Sampler sampler(bench_, number);
    const Expr proof = or_none([&] { return build(sampler); });
    if (!proof) continue;
    conclude(declarations, proof);
    ++refusals;
  }
}

bool Attempts::refute_last(const Declarations& declarations) {
  if (!is_accepted(declarations)) return false;
  const Declarations needed = needed_by_last(declarations);
  if (std::ranges::any_of(needed, is_axiom)) return true;
  bench_.enter(std::span(needed).first(needed.size() - 1));
  conclude_from_samples(needed, [&](Sampler& sampler) {
    const Sampler::Instance claim = sampler.instance(std::get<Definition>(needed.back()).signature);
    return Refuter(sampler).refute(claim.term, claim.type);
  });
  return true;
}

}  // namespace leantwin::fuzz::escalate
