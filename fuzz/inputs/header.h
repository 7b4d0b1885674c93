#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace leantwin::fuzz {

// The modules that the header of a Lean source imports, as "A/B" for `A.B`.
std::vector<std::filesystem::path> imports_in(std::string_view source);

}  // namespace leantwin::fuzz
