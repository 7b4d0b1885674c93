// The official kernel of a Lean toolchain, as a server: Driver.lean, compiled by that toolchain.
#pragma once

#include <memory>
#include <string>

#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

// `prefix` is an installed toolchain or a stage of a lean4 build. The driver is compiled now,
// unless the cache has it. Throws CannotRun, with the compiler's words, if that fails.
std::shared_ptr<Target> lean_target(const std::string& prefix, TargetLimits limits = {});

}  // namespace leantwin::fuzz
