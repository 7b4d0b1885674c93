#include "tools/cli/target_options.h"

#include <fmt/core.h>

#include "fuzz/targets/command.h"
#include "fuzz/targets/protocol/lean.h"
#include "fuzz/targets/protocol/server.h"

namespace leantwin::cli {
namespace {

struct TargetKind {
  std::string_view placeholder;
  std::string_view help;
  std::shared_ptr<fuzz::Target> (*make)(const std::string& value, fuzz::TargetLimits limits);
};

// In the order of kAgainstOptions.
constexpr std::array<TargetKind, kAgainstOptions.size()> kTargetKinds{
    {{"CMD",
      "Put another checker in the kernel's place: `sh -c CMD` reads the export $IN, and exits 0 to "
      "accept, 1 to reject and 2 to decline",
      [](const std::string& command, fuzz::TargetLimits limits) {
        return fuzz::command_target(command, limits);
      }},
     {"PREFIX", "The same for the official kernel of the Lean toolchain at PREFIX",
      fuzz::lean_target},
     {"CMD", "The same for a checker that stays up, and speaks the protocol of `check --serve`",
      fuzz::server_target}}};

}  // namespace

void TargetOptions::add_options(std::vector<Option>& options) {
  for (std::size_t kind = 0; kind < kTargetKinds.size(); ++kind) {
    options.push_back(
        {kAgainstOptions[kind], kTargetKinds[kind].placeholder,
         std::string(kTargetKinds[kind].help), Arity::repeated,
         [this, kind](const std::string& value) { against_.emplace_back(kind, value); }});
  }
  for (Option limit :
       {duration("--timeout", "One run of a checker", limits.time),
        size("--memory-limit", "Resident memory of an external checker", limits.memory_bytes)}) {
    limit.group = "Limits";
    options.push_back(std::move(limit));
  }
}

void TargetOptions::add_baseline_options(std::vector<Option>& options) {
  for (std::size_t kind = 0; kind < kTargetKinds.size(); ++kind) {
    options.push_back(
        {kBaselineOptions[kind], kTargetKinds[kind].placeholder,
         fmt::format("Report only the findings on which this checker, given as for {}, is right",
                     kAgainstOptions[kind]),
         Arity::one, [this, kind](const std::string& value) {
           std::erase_if(baselines_, [&](const auto& earlier) { return earlier.first == kind; });
           baselines_.emplace_back(kind, value);
         }});
  }
}

std::optional<std::string> TargetOptions::lean_prefix() const {
  for (const auto& [kind, value] : against_) {
    if (kAgainstOptions.at(kind) == "--against-lean") return value;
  }
  return std::nullopt;
}

fuzz::Targets TargetOptions::targets_for(const Named& named) const {
  fuzz::Targets targets;
  for (const auto& [kind, value] : named)
    targets.push_back(kTargetKinds.at(kind).make(value, limits));
  return targets;
}

}  // namespace leantwin::cli
