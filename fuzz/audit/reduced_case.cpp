#include "fuzz/audit/reduced_case.h"

#include "fuzz/reduce/culprit.h"
#include "fuzz/support/records.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::fuzz {

std::string reduced_case(TermStore& terms, Document document, const Audit& audit,
                         DiffOptions diff) {
  constexpr std::chrono::seconds kReductionTime(10);
  if (!audit.divergence && !audit.rejection) return {};
  document.keep_only(
      terms, std::vector{audit.divergence ? audit.divergent : audit.rejection->declaration});
  diff.original.reset();
  const std::optional<Culprit> culprit = find_culprit(terms, document, diff);
  // Writing it out would take the kernel that it kills.
  if (!culprit || (diff.targets.empty() && culprit->row.front().kernel.crashed)) return {};
  try {
    const std::vector<Declaration> reduced =
        reduce_culprit(terms, *culprit, diff, {.time = kReductionTime});
    return io::write_twin(terms, without_derived(terms, reduced),
                          {.prelude = io::PreludeUse::detect});
  } catch (const NotRepeatable&) {
    return {};
  }
}

}  // namespace leantwin::fuzz
