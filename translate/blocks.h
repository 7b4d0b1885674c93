// Inductive declarations: the block goes to the spec as stated, and then each redundant record is
// held against what the spec derived.
#pragma once

#include "kernel/term/declaration.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// Declares the block, which the caller undoes if this throws. Returns the steps that it needed.
std::vector<spec::StepId> add_block(const Workspace& workspace, const InductiveBlock& block);

// records.cpp. `constructors` has those of each type in turn.
void check_records(const Workspace& workspace, const InductiveBlock& block,
                   std::span<const Constructor* const> constructors,
                   const spec::DeclaredBlock& derived);

}  // namespace leantwin::translate
