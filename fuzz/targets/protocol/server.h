// A target that stays up, and speaks the protocol of docs/protocol.md.
#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

struct ServerCommand {
  std::string name;     // for reports
  std::string command;  // for `sh -c`
  // The least time that it gets to start, and for each declaration of a base.
  std::chrono::milliseconds patience = std::chrono::seconds(10);
};

// It keeps a process for each base, started when it is first needed. The time limit holds for each
// declaration. A command that does not greet, or that breaks the protocol, is thrown as CannotRun.
std::shared_ptr<Target> server_target(ServerCommand server, TargetLimits limits = {});
std::shared_ptr<Target> server_target(const std::string& command, TargetLimits limits = {});

}  // namespace leantwin::fuzz
