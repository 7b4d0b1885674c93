#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace leantwin::kernel {

// The reductions and conversion rules, counted for a campaign's summary.
enum class Event : std::uint8_t {
  beta,
  zeta,
  delta,
  iota,
  iota_k,
  iota_eta,
  iota_numeral,
  projection,
  quotient,
  arithmetic,
  string_expansion,
  proof_irrelevance,
  same_arguments,
  function_eta,
  structure_eta,
  unit_eta,
  numeral_offset,
};

inline constexpr auto kEventNames = std::to_array<std::string_view>(
    {"beta", "zeta", "delta", "iota", "iota-k", "iota-eta", "iota-numeral", "projection",
     "quotient", "arithmetic", "string-expansion", "proof-irrelevance", "same-arguments",
     "function-eta", "structure-eta", "unit-eta", "numeral-offset"});
static_assert(kEventNames.size() == static_cast<std::size_t>(Event::numeral_offset) + 1);

using EventCounts = std::array<std::uint64_t, kEventNames.size()>;

}  // namespace leantwin::kernel
