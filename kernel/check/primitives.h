// Decides whether a definition is the arithmetic operation that its name promises.
#pragma once

#include "kernel/check/machine.h"

namespace leantwin::kernel {

// Role::none for any other name.
Role operation_named(Name name);

// Whether the definition provably computes `operation` on all literals. The machine must see it.
bool meets_recurrence(Machine& machine, const Constant& definition, Role operation);

// Whether it does so on a few small ones.
bool passes_samples(Machine& machine, const Constant& definition, Role operation);

}  // namespace leantwin::kernel
