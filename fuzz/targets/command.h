// A target that is a shell command, and answers by the Lean Kernel Arena's protocol.
#pragma once

#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

// Each request is `sh -c command` with an export's path in $IN, and the export as its standard
// input. It has a session of its own, which is ended with the request, or with this process.
// Throws CannotRun if the shell cannot parse the command.
std::shared_ptr<Target> command_target(std::string command, TargetLimits limits = {});

}  // namespace leantwin::fuzz
