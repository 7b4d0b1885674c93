#include "fuzz/audit/reduced_case.h"

#include "fuzz/reduce/culprit.h"

namespace leantwin::fuzz {

std::optional<ReducedCase> reduced_case(TermStore& terms, Document document, const Audit& audit,
                                        DiffOptions diff, std::chrono::milliseconds time) {
  if (!audit.divergence && !audit.rejection) return std::nullopt;
  std::vector roots{audit.divergence ? audit.divergence->position : audit.rejection->position};
  // With these, a proof of `False` stays one.
  for (const AuditedClaim& claim : audit.false_claims) {
    if (claim.position > roots.front() && claim.result == Result::failed)
      roots.push_back(claim.position);
  }
  document.keep_needed(terms, std::move(roots));
  diff.original.reset();
  std::optional<Culprit> culprit = find_culprit(terms, document, diff);
  // Writing it out would take the kernel that it kills.
  if (!culprit || (diff.targets.empty() && culprit->row.front().kernel.crashed))
    return std::nullopt;
  // A proof of `False` can take no lemma as an axiom, so one that rests on a library stays larger
  // than its source. The wrong answer alone is then the better case.
  constexpr std::size_t kLargestKeptProof = 40;
  if (document.declarations.size() > kLargestKeptProof) culprit->sequel.reset();
  std::vector<std::string> labels;
  for (const FileAnswer& other : audit.others) labels.push_back(other.checker);
  try {
    return ReducedCase{
        {.own = reduce_culprit(terms, *culprit, diff, {.time = time})},
        {.comment = describe(*culprit, labels), .expectation = expectation_for(*culprit)}};
  } catch (const NotRepeatable&) {
    return std::nullopt;
  }
}

}  // namespace leantwin::fuzz
