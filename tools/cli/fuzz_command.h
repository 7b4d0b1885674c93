#pragma once

#include <memory>

#include "fuzz/targets/target.h"
#include "tools/cli/command.h"

namespace leantwin::cli {

// `fuzz` as a program of its own, for the kernel that is linked into it.
std::unique_ptr<Command> linked_fuzz_command(std::shared_ptr<fuzz::Target> kernel);

}  // namespace leantwin::cli
