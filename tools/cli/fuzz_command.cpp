#include "tools/cli/fuzz_command.h"

#include <errno.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>

#include "fuzz/campaign/campaign.h"
#include "fuzz/findings/wording.h"
#include "fuzz/support/text.h"
#include "tools/cli/fuzz_output.h"
#include "tools/cli/known_file.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/target_options.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

constexpr std::chrono::seconds kDefaultFuzzTime{30};
// For a target that counts its work. Lean does that much in about 25 ms, and then declines.
constexpr std::uint64_t kMostWorkOfGenerated = 500'000;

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

  [[nodiscard]] bool has(const char* name) const { return words_.contains(name); }

  // Of the options whose names `selects`: in one order whatever theirs was, and each after a space.
  [[nodiscard]] std::string words(const std::function<bool(std::string_view)>& selects) const {
    std::string all;
    for (const auto& [name, words] : words_) {
      if (selects(name)) all += words;
    }
    return all;
  }

 private:
  std::map<std::string, std::string> words_;
};

// Of an option that `diff` does not have, or that a finding decides for itself.
bool chooses_cases(std::string_view name) {
  return name.starts_with("--baseline") || name == "--claims" || name == "--from" ||
         name == "--without" || name.ends_with("-cost");
}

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
  explicit FuzzCommand(std::shared_ptr<fuzz::Target> linked = {}) : linked_(std::move(linked)) {}

  Usage usage() override {
    std::vector<Option> options = plan_options();
    std::vector<Option> repeated = case_options();
    given_.watch(repeated);
    options.push_back(
        excluding({"--seed", "--time", "--cases", "--replay"},
                  texts("--merge", "DIR", "Run nothing, and join these campaigns into --out",
                        Arity::list, merged_)));
    for (const Option& option : repeated) options.back().excludes.push_back(option.names);
    options.insert(options.end(), repeated.begin(), repeated.end());
    return {
        .summary = "Generate cases, and report those on which a kernel and the spec part",
        .description =
            "A case is a few declarations, valid or with one planted fault, and follows from its "
            "seed. Findings are reduced, grouped by cause and written to the campaign's folder, "
            "beside report.html. A folder that holds a campaign is resumed.\n\n"
            "With neither --time nor --cases it runs for 30 seconds.",
        .statuses =
            "0 no finding but known ones, and under --against-lean lenient ones; 1 findings, or "
            "the checker declined nearly everything",
        .examples = {{"Fuzz the built-in kernel", "leantwin fuzz --seed 1 --time 10s"},
                     {"Fuzz Lean's kernel",
                      "leantwin fuzz --against-lean \"$(lean --print-prefix)\""},
                     {"Fuzz another kernel",
                      "leantwin fuzz --against 'my-checker \"$IN\"' --time 5m --out campaign"},
                     {"Join the shards of a campaign",
                      "leantwin fuzz --merge shard-1 shard-2 --out campaign"}},
        .options = std::move(options)};
  }

  Exit run(Format format) override {
    known_.read(format);
    plan_.known = known_.differences;
    fuzz::CampaignResult result =
        merged_.empty() ? run_cases() : fuzz::merge_campaigns(merged_, plan_);
    const std::vector<fuzz::KnownEntry> stale = apply_known(result.record);
    if (format == Format::json) {
      print_json(campaign_json(result).add("stale", stale_json(stale)));
    } else {
      plan_.replay.empty() ? print_campaign(result) : print_replay(result);
      known_.print_stale(stale, "was not met in this campaign");
    }
    return result.record.passes() ? Exit::success : Exit::failure;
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
        excluding(
            {"--seed", "--cases", "--shard"},
            {"--replay", "SEED", "Show and run the one case that these case seeds make",
             Arity::list,
             [this](const std::string& seed) { plan_.replay.push_back(parse_number(seed)); }}),
        {"--shard", "I/N", "Take the Ith of every N cases; I counts from 1 or from 0", Arity::one,
         [this](const std::string& shard) { plan_.shard = parse_shard(shard); }},
        flag("--no-fork", "Work in this one process, for a debugger", plan_.no_fork)};
    known_.add_options(options);
    add_jobs_option(options, plan_.jobs);
    return options;
  }

  std::vector<Option> case_options() {
    std::vector<Option> options{
        texts("--from", "FILE", "Mutate and splice the declarations of these files", Arity::list,
              settings_.files),
        {"--without", "NAME", "Leave out these features or faults", Arity::list,
         [this](const std::string& names) { leave_out(settings_.generator, names); }},
        flag("--cost",
             "Report a case on which one kernel needs 100 times the work of another "
             "(default: only for the built-in kernel)",
             cost_),
        excluding({"--cost"}, flag("--no-cost", "Do not, even for the built-in kernel", no_cost_))};
    targets_.add_options(options);
    targets_.add_baseline_options(options);
    add_claims_option(options, settings_.checkers);
    add_input_options(options, settings_.read);
    add_budget_options(options, settings_.checkers);
    if (linked_) {
      std::erase_if(options, [](const Option& option) {
        return option.names.starts_with("--against") || option.names == "--claims";
      });
    }
    return options;
  }

  // Returns the stale entries. They stay in the file, since a short campaign misses much.
  std::vector<fuzz::KnownEntry> apply_known(fuzz::Record& record) {
    using Kind = fuzz::Difference::Kind;
    for (const fuzz::Finding& finding : record.findings) {
      if (!known_.update || !record.fails(finding)) continue;
      known_.differences.add({Kind::finding, finding.id()},
                             title_of(finding.failing.cause, finding.view.answers));
    }
    known_.write();
    record.mark_known(known_.differences);
    if (plan_.replay.empty()) known_.differences.look_for_all(Kind::finding);
    return known_.differences.stale();
  }

  void choose_targets() {
    // Rust checkers reject by panicking, and a backtrace costs ten times as much as the check.
    ::setenv("RUST_BACKTRACE", "0", 1);
    settings_.timeout = targets_.limits.time;
    if (settings_.files.empty()) targets_.limits.work = kMostWorkOfGenerated;
    const fuzz::Targets against = linked_ ? fuzz::Targets{linked_} : targets_.against();
    const fuzz::Targets baselines = targets_.baselines();
    if (against.size() > 1 || baselines.size() > 1)
      throw WrongCall("a campaign takes one --against and one --baseline");
    if (against.size() < baselines.size()) throw WrongCall("--baseline needs --against");
    if (!against.empty()) settings_.against = against.front();
    if (!baselines.empty()) settings_.baseline = baselines.front();
    if (linked_) linked_->limits() = targets_.limits;
    if (cost_ || (!settings_.against && !no_cost_)) settings_.cost = fuzz::Cost::compare;
    plan_.lenient_passes = given_.has("--against-lean");
  }

  // The time that this takes is the campaign's.
  void probe_targets() {
    const auto start = std::chrono::steady_clock::now();
    fit_to_target(settings_,
                  given_.has("--timeout") ? fuzz::HangTime::as_timeout : fuzz::HangTime::from_pace,
                  plan_.time ? fuzz::Patience(std::max<std::chrono::milliseconds>(
                                   *plan_.time / 4, std::chrono::seconds(2)))
                             : std::nullopt);
    const auto spent =
        std::chrono::floor<std::chrono::milliseconds>(std::chrono::steady_clock::now() - start);
    if (plan_.time) *plan_.time -= std::min(spent, *plan_.time / 2);
  }

  void word_commands() {
    settings_.subject = given_.words(
        [](std::string_view name) { return name.starts_with("--against") || chooses_cases(name); });
    settings_.fuzz_command = this_program() + (linked_ ? "" : " fuzz") +
                             given_.words([](std::string_view) { return true; });
    if (linked_) return;
    settings_.diff_command = this_program() + " diff" + given_.words(std::not_fn(chooses_cases));
  }

  fuzz::CampaignResult run_cases() {
    if (!plan_.time && !plan_.cases) plan_.time = kDefaultFuzzTime;
    choose_targets();
    if (settings_.against) probe_targets();
    word_commands();
    StatusLine line;
    return fuzz::run_campaign(settings_, plan_, [&](const fuzz::CampaignStatus& status) {
      if (line.due()) line.show(status_text(status), status.done);
    });
  }

  std::shared_ptr<fuzz::Target> linked_;
  fuzz::Settings settings_;
  fuzz::Plan plan_;
  TargetOptions targets_{settings_.timeout};
  KnownFile known_;
  bool cost_ = false;
  bool no_cost_ = false;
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
