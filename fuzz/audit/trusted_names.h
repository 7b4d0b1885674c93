// Kernels and readers give some names a meaning without looking at their definitions.
#pragma once

#include <span>
#include <vector>

#include "kernel/check/kernel.h"

namespace leantwin::fuzz {

// Each such name that is not defined as in Lean, with how it differs. `kernel` holds the
// declarations, and `prelude` is the built-in one.
std::vector<Exhibit> unusual_definitions(TermStore& terms, kernel::Kernel& kernel,
                                         std::span<const Declaration> declarations,
                                         std::span<const Declaration> prelude);

}  // namespace leantwin::fuzz
