// The hashes that Lean and Lake write into files.
#pragma once

#include <cstdint>
#include <string_view>

namespace leantwin::io::olean {

inline constexpr std::uint64_t kAnonymousHash = 1723;

// Lean's `String.hash` and `mixHash`.
std::uint64_t string_hash(std::string_view text);
std::uint64_t mixed_hash(std::uint64_t first, std::uint64_t second);

}  // namespace leantwin::io::olean
