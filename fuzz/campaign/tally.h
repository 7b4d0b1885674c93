#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "fuzz/report/page.h"

namespace leantwin::fuzz {

inline constexpr std::string_view kRuleTable = "rules";
inline constexpr std::string_view kReductionTable = "reductions";
inline constexpr std::string_view kReasonTable = "reasons";
inline constexpr std::string_view kOracleTable = "oracles";
inline constexpr std::string_view kReplyTable = "replies";
inline constexpr std::string_view kWithheldTable = "withheld";
inline constexpr std::string_view kFeatureTable = "features";
inline constexpr std::string_view kFaultTable = "faults";

// What some cases came to, findings aside.
struct Tally {
  std::uint64_t cases = 0;
  std::uint64_t valid = 0;      // the spec rejected and declined nothing
  std::uint64_t undecided = 0;  // a checker declined
  std::uint64_t known = 0;      // refused where kernels may differ
  std::uint64_t nodes = 0;
  std::vector<CountTable> tables{};

  // A row is made even for zero, so that what never fired can be named.
  void count(std::string_view table, std::string_view row, std::uint64_t times);

  [[nodiscard]] std::uint64_t count_of(std::string_view table, std::string_view row) const;

  Tally& operator+=(const Tally& other);

  [[nodiscard]] double per_case(std::uint64_t total) const {
    return cases == 0 ? 0 : static_cast<double>(total) / static_cast<double>(cases);
  }
};

}  // namespace leantwin::fuzz
