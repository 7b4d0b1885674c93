#pragma once

#include <optional>
#include <string>

namespace leantwin::fuzz {

// The corpus that the static binary carries, as a folder that lasts until the program ends. Nothing
// in any other build. Call it first from the main process.
std::optional<std::string> built_in_corpus();

}  // namespace leantwin::fuzz
