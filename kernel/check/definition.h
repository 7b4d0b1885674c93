// Axioms, definitions, theorems, opaques and examples.
#pragma once

#include "kernel/check/machine.h"

namespace leantwin::kernel {

// What makes a term safe to evaluate, and needs no machine. These throw Failure.
void check_level_params(std::span<const Name> params);
void check_closed(Expr term);

// For a declaration that has passed those. `params` are its level parameters. Throws Failure.
void check_definition(Machine& machine, const Definition& definition, Levels params);

}  // namespace leantwin::kernel
