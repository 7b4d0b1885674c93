// What the search's notes mean for a verdict.
#pragma once

#include <optional>

#include "translate/spec_checker.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// Whether the search may get further if it expands proofs.
bool is_stuck_on_proof(const spec::Notes& notes, const Refusal& refusal);

// Whether it may get through if it drops the attempts that take long.
bool may_need_impatience(const spec::Notes& notes, const Refusal& refusal);

// A failure that the notes cast doubt on becomes a decline.
Refusal qualified(const Workspace& workspace, Refusal refusal);

// The gap that a derivation needed.
std::optional<KnownGap> gap_behind(spec::Marks needed);

}  // namespace leantwin::translate
