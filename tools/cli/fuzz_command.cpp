#include "tools/cli/fuzz_command.h"

#include <errno.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>

#include "fuzz/campaign/campaign.h"
#include "fuzz/campaign/merge.h"
#include "fuzz/support/text.h"
#include "fuzz/targets/command.h"
#include "tools/cli/fuzz_output.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

constexpr std::chrono::seconds kDefaultFuzzTime{30};

// What the user gave for each of some options, as shell words, so that a finding can repeat them.
class GivenOptions {
 public:
  void watch(std::span<Option> options) {
    for (Option& option : options) {
      option.set = [this, name = std::string(option.names), arity = option.arity,
                    set = std::move(option.set)](const std::string& value) {
        set(value);
        words_[name] += " " + name + (arity == Arity::flag ? "" : " " + fuzz::shell_quoted(value));
      };
    }
  }

  // In one order whatever theirs was, and each after a space.
  [[nodiscard]] std::string words(std::initializer_list<std::string_view> but = {}) const {
    std::string all;
    for (const auto& [name, words] : words_) {
      if (std::find(but.begin(), but.end(), name) == but.end()) all += words;
    }
    return all;
  }

  [[nodiscard]] std::string words_of(std::initializer_list<const char*> names) const {
    std::string all;
    for (const char* name : names) {
      if (words_.contains(name)) all += words_.at(name);
    }
    return all;
  }

 private:
  std::map<std::string, std::string> words_;
};

std::string this_program() {
  const std::filesystem::path called = program_invocation_name;
  return fuzz::shell_quoted(
      (called.has_parent_path() ? std::filesystem::absolute(called).lexically_normal() : called)
          .string());
}

fuzz::Shard parse_shard(const std::string& text) {
  const std::vector<std::string_view> parts = fuzz::split(text, '/');
  if (parts.size() == 2) {
    const std::uint64_t index = parse_number(parts[0]);
    const std::uint64_t count = parse_number(parts[1]);
    if (count > 0 && index <= count) return {index == 0 ? count : index, count};
  }
  throw WrongCall(fmt::format("`{}` is not a shard, such as 2/8", text));
}

void leave_out(fuzz::GeneratorOptions& generator, const std::string& names) {
  for (const std::string_view name : fuzz::split(names, ',')) {
    const std::optional<fuzz::Feature> feature = fuzz::parse_feature(name);
    const std::optional<fuzz::Fault> fault = fuzz::parse_fault(name);
    if (feature) generator.features.erase(*feature);
    if (fault) generator.faults.erase(*fault);
    if (feature || fault) continue;
    throw WrongCall(
        fmt::format("`{}` is neither a feature nor a fault; a campaign's report lists them", name));
  }
}

class FuzzCommand final : public Command {
 public:
  explicit FuzzCommand(std::shared_ptr<fuzz::Target> linked = {}) : linked_(std::move(linked)) {
    limits_.time = settings_.timeout;
  }

  Usage usage() override {
    std::vector<Option> options = plan_options();
    std::vector<Option> repeated = case_options();
    given_.watch(repeated);
    options.insert(options.end(), repeated.begin(), repeated.end());
    return {
        .summary = "Generate cases, and report those on which a kernel and the spec part",
        .description =
            "A case is a few declarations, valid or with one planted fault, and follows from its "
            "seed. Findings are reduced, grouped by cause and written to the campaign's folder, "
            "beside report.html. A folder that holds a campaign is resumed.\n\n"
            "With neither --time nor --cases it runs for 30 seconds.",
        .statuses = "0 no finding, 1 findings",
        .examples = {{"Fuzz the built-in kernel", "leantwin fuzz --seed 1 --time 10s"},
                     {"Fuzz another kernel",
                      "leantwin fuzz --against 'my-checker \"$IN\"' --time 5m --out campaign"},
                     {"Join the shards of a campaign",
                      "leantwin fuzz --merge shard-1 shard-2 --out campaign"}},
        .options = std::move(options)};
  }

  Exit run(Format format) override {
    const fuzz::CampaignResult result = merged_.empty() ? run_cases() : merge();
    if (format == Format::json) {
      print_json(campaign_json(result));
    } else if (plan_.replay.empty()) {
      print_campaign(result);
    } else {
      print_replay(result);
    }
    return result.record.findings.empty() ? Exit::success : Exit::failure;
  }

 private:
  std::vector<Option> plan_options() {
    std::vector<Option> options{
        number("--seed", "The campaign's seed (default: random, or the resumed one's)", plan_.seed),
        duration("--time", "Stop after this long", plan_.time),
        number("--cases", "Stop once this many cases are done, counting those before a resumption",
               plan_.cases),
        text("-o,--out", "DIR", "The campaign's folder (default: a new one in leantwin-out)",
             plan_.folder),
        flag("--stop-at-first", "Stop at the first finding", plan_.stop_at_first),
        duration("--reduce-time", "Time to reduce each finding; 0 for none", plan_.reduce_time),
        {"--replay", "SEED", "Show and run the one case that these case seeds make", Arity::list,
         [this](const std::string& seed) { plan_.replay.push_back(parse_number(seed)); }},
        {"--shard", "I/N", "Take the Ith of every N cases; I counts from 1 or from 0", Arity::one,
         [this](const std::string& shard) { plan_.shard = parse_shard(shard); }},
        texts("--merge", "DIR", "Run nothing, and join these campaigns into --out", Arity::list,
              merged_),
        flag("--no-fork", "Work in this one process, for a debugger", plan_.no_fork)};
    add_jobs_option(options, plan_.jobs);
    return options;
  }

  std::vector<Option> case_options() {
    std::vector<Option> options{
        texts("--from", "FILE", "Mutate and splice the declarations of these files", Arity::list,
              settings_.files),
        {"--without", "NAME", "Leave out these features or faults", Arity::list,
         [this](const std::string& names) { leave_out(settings_.generator, names); }},
        text("--baseline", "CMD", "Report only the findings on which this checker is right",
             baseline_)};
    add_external_options(options, against_, limits_);
    add_claims_option(options, settings_.checkers);
    add_input_options(options, settings_.read);
    add_budget_options(options, settings_.checkers);
    if (linked_) {
      std::erase_if(options, [](const Option& option) {
        return option.names == "--against" || option.names == "--claims";
      });
    }
    return options;
  }

  void refuse_contradictions() const {
    const bool other_kernel = linked_ || !against_.empty();
    if (against_.size() > 1) throw WrongCall("a campaign takes one --against");
    if (!baseline_.empty() && !other_kernel) throw WrongCall("--baseline needs --against");
    if (other_kernel && settings_.checkers.claims == fuzz::Claims::verify) {
      throw WrongCall("--claims needs the built-in kernel, so it cannot go with --against");
    }
    if (!plan_.replay.empty() && (plan_.seed || plan_.cases || plan_.shard.count > 1)) {
      throw WrongCall("--replay runs one case, so it cannot go with --seed, --cases or --shard");
    }
  }

  void complete_settings() {
    settings_.timeout = limits_.time;
    // Rust checkers reject by panicking, and a backtrace costs ten times as much as the check.
    ::setenv("RUST_BACKTRACE", "0", 1);
    settings_.against = linked_;
    if (!against_.empty()) settings_.against = fuzz::command_target(against_[0], limits_);
    if (!baseline_.empty()) settings_.baseline = fuzz::command_target(baseline_, limits_);
    if (settings_.against) fuzz::restrict_to_exports(settings_.generator);

    settings_.subject =
        given_.words_of({"--against", "--baseline", "--claims", "--from", "--without"});
    settings_.fuzz_command = this_program() + (linked_ ? "" : " fuzz") + given_.words();
    if (linked_) return;
    settings_.diff_command =
        this_program() + " diff" + given_.words({"--baseline", "--claims", "--from", "--without"});
  }

  fuzz::CampaignResult run_cases() {
    refuse_contradictions();
    complete_settings();
    if (!plan_.time && !plan_.cases) plan_.time = kDefaultFuzzTime;
    StatusLine line;
    return fuzz::run_campaign(settings_, plan_, [&](const fuzz::CampaignStatus& status) {
      if (line.due()) line.show(status_text(status), status.done);
    });
  }

  fuzz::CampaignResult merge() {
    if (plan_.seed || plan_.time || plan_.cases || !plan_.replay.empty() ||
        !given_.words().empty()) {
      throw WrongCall("--merge runs no case, so it takes only --out and --json");
    }
    return fuzz::merge_campaigns(merged_, plan_.folder);
  }

  std::shared_ptr<fuzz::Target> linked_;
  fuzz::Settings settings_;
  fuzz::Plan plan_;
  fuzz::TargetLimits limits_;
  std::vector<std::string> against_;
  std::string baseline_;
  std::vector<std::string> merged_;
  GivenOptions given_;
};

}  // namespace

std::unique_ptr<Command> fuzz_command() {
  return std::make_unique<FuzzCommand>();
}

std::unique_ptr<Command> linked_fuzz_command(std::shared_ptr<fuzz::Target> kernel) {
  return std::make_unique<FuzzCommand>(std::move(kernel));
}

}  // namespace leantwin::cli
