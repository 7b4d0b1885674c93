// What the search's notes mean for a verdict.
#pragma once

#include <optional>

#include "translate/spec_checker.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// A failure that the notes cast doubt on becomes a decline.
Refusal qualified(const Workspace& workspace, Refusal refusal);

// The gap that a derivation needed if `reason` is none, and otherwise the one that it stopped at.
std::optional<KnownGap> gap_behind(const spec::Notes& notes, Reason reason);

}  // namespace leantwin::translate
