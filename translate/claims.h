// The contracts of the paper's section "Verifying the algorithm", for one answer of a kernel.
#pragma once

#include "kernel/term/claim.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// Throws if there is no derivation.
spec::Judgment derive_claim(const Workspace& workspace, const Claim& claim);

}  // namespace leantwin::translate
