// How an export spells enumerations, each in the order of its enumerators.
#pragma once

#include <array>
#include <string_view>

namespace leantwin::io::ndjson {

template <std::size_t Size>
using Spellings = std::array<std::string_view, Size>;

inline constexpr Spellings<4> kBinderInfoSpellings{"default", "implicit", "strictImplicit",
                                                   "instImplicit"};
inline constexpr Spellings<3> kSafetySpellings{"safe", "unsafe", "partial"};
inline constexpr Spellings<4> kQuotKindSpellings{"type", "ctor", "lift", "ind"};

}  // namespace leantwin::io::ndjson
