// Our own checkers as a server of docs/protocol.md, on standard input and output.
#pragma once

#include "kernel/check/options.h"
#include "kernel/io/options.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

// Each returns at the end of the input. A line that is not of the protocol throws InputError.
void serve(const kernel::Options& options, const io::InputLimits& limits);
void serve(const translate::SpecOptions& options, const io::InputLimits& limits);

}  // namespace leantwin::fuzz
