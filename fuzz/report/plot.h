#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "fuzz/report/page.h"

namespace leantwin::fuzz {

enum class LineShape : bool { sloped, stepped };

// An SVG element that shows one of the totals against time. `timeline` is not empty.
std::string plot(std::string_view title, std::span<const Moment> timeline,
                 std::uint64_t Moment::* total, LineShape shape);

}  // namespace leantwin::fuzz
