#include "fuzz/findings/finding.h"

#include <array>

namespace leantwin::fuzz {

std::string_view to_string(FindingState state) {
  constexpr std::array<std::string_view, 3> kNames{"sighted", "written", "reduced"};
  return kNames.at(static_cast<std::size_t>(state));
}

}  // namespace leantwin::fuzz
