#pragma once

#include <span>
#include <string>
#include <vector>

#include "tools/cli/option.h"

namespace leantwin::cli {

enum class Parsed : bool { run, help };

// Sets each option that `arguments` give. Throws WrongCall.
Parsed parse_arguments(std::span<const Option> options, std::vector<std::string> arguments);

}  // namespace leantwin::cli
