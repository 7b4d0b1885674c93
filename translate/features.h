// The flags of format 3.2. One that is off gives a feature up. One that is on has conditions, on
// the type and on the other flags that are stated. One that is absent is on where 3.1 allows it.
#pragma once

#include <vector>

#include "translate/workspace.h"

namespace leantwin::translate {

// Sets what the flags ask of the block as a whole.
void ask_for_features(const InductiveBlock& block, spec::VInductDecl& declaration);

// Holds each flag against its conditions, and says what the search may use of each type.
std::vector<spec::Uses> check_features(const Workspace& workspace, const InductiveBlock& block,
                                       const spec::Block& derived);

// Without large elimination a recursor gives only proofs, which need not compute.
bool has_rules(const InductiveBlock& block);

}  // namespace leantwin::translate
