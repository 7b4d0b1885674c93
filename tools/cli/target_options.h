// The options that name a target. Every command gets them from here.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fuzz/targets/target.h"
#include "tools/cli/option.h"

namespace leantwin::cli {

inline constexpr std::array<std::string_view, 3> kAgainstOptions{"--against", "--against-lean",
                                                                 "--against-server"};
inline constexpr std::array<std::string_view, 3> kBaselineOptions{"--baseline", "--baseline-lean",
                                                                  "--baseline-server"};

class TargetOptions {
 public:
  explicit TargetOptions(std::chrono::milliseconds time) : limits{time} {}

  // kAgainstOptions, any number of times, with --timeout and --memory-limit.
  void add_options(std::vector<Option>& options);
  void add_baseline_options(std::vector<Option>& options);

  // These throw CannotRun.
  [[nodiscard]] fuzz::Targets against() const { return targets_for(against_); }
  [[nodiscard]] fuzz::Targets baselines() const { return targets_for(baselines_); }

  // Of the first --against-lean. That toolchain also compiles sources and supplies modules.
  [[nodiscard]] std::optional<std::string> lean_prefix() const;

  fuzz::TargetLimits limits;

 private:
  // Each with its place in the lists above.
  using Named = std::vector<std::pair<std::size_t, std::string>>;

  [[nodiscard]] fuzz::Targets targets_for(const Named& named) const;

  Named against_;
  Named baselines_;
};

}  // namespace leantwin::cli
