#pragma once

#include <memory>

#include "fuzz/campaign/settings.h"
#include "tools/cli/command.h"

namespace leantwin::cli {

// `fuzz` as a program of its own, for the kernel that is linked into it.
std::unique_ptr<Command> linked_fuzz_command(fuzz::OtherKernel kernel);

}  // namespace leantwin::cli
