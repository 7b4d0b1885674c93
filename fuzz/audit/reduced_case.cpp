#include "fuzz/audit/reduced_case.h"

#include "fuzz/reduce/target.h"
#include "fuzz/support/records.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::fuzz {

std::string reduced_case(TermStore& terms, Document document, const Audit& audit,
                         PanelOptions panel) {
  constexpr std::chrono::seconds kReductionTime(10);
  if (!audit.divergence && !audit.rejection) return {};
  document.keep_only(
      terms, std::vector{audit.divergence ? audit.divergent : audit.rejection->declaration});
  panel.original.reset();
  const std::optional<Culprit> culprit = find_culprit(terms, document, panel);
  // Writing it out would take the kernel that it kills.
  if (!culprit || (panel.externals.empty() && culprit->row.front().kernel.crashed)) return {};
  try {
    const std::vector<Declaration> reduced =
        reduce_culprit(terms, *culprit, panel, {.time = kReductionTime});
    return io::write_twin(terms, without_derived(terms, reduced),
                          {.prelude = io::PreludeUse::detect});
  } catch (const NotRepeatable&) {
    return {};
  }
}

}  // namespace leantwin::fuzz
