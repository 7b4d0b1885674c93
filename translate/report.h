// What the spec found, as plain text that outlives its terms.
#pragma once

#include <span>

#include "translate/spec_checker.h"
#include "translate/workspace.h"

namespace leantwin::translate {

Refusal refusal_for(const Workspace& workspace, const spec::Failure& failure);

Verdict verdict_for(const Workspace& workspace, std::span<const Name> level_params,
                    const Refusal& refusal);
Explanation explanation_for(const Workspace& workspace, std::span<const Name> level_params,
                            const Refusal& refusal);
std::vector<Derivation> derivations_of(const Workspace& workspace,
                                       std::span<const Name> level_params,
                                       std::span<const spec::StepId> steps, std::uint32_t depth);
std::vector<Counter> rule_counters(const spec::Rules& rules);

}  // namespace leantwin::translate
