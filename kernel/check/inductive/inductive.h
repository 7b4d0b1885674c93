#pragma once

#include "kernel/check/environment.h"
#include "kernel/check/machine.h"

namespace leantwin::kernel {

inline std::span<const Name> level_params_of(const InductiveBlock& block) {
  if (block.types.empty()) return {};
  return block.types.front().signature.level_params;
}

// The next two add constants to the environment, and leave some there if they throw Failure. The
// machine must be reset afterwards.

// Checks a block, and adds its types, its constructors and the recursors derived for it.
void add_inductive(Machine& machine, Environment& environment, const InductiveBlock& block);

// See Kernel::complete.
InductiveBlock complete_inductive(Machine& machine, Environment& environment,
                                  const InductiveBlock& block);

}  // namespace leantwin::kernel
