// From the arguments of `main` to its status. Errors are reported here, and none escapes.
#pragma once

#include <string_view>

#include "tools/cli/command.h"

namespace leantwin::cli {

// The first argument names the command.
int run_program(int argc, char** argv);

// All the arguments are for this command.
int run_command(std::string_view name, Command& command, int argc, char** argv);

}  // namespace leantwin::cli
