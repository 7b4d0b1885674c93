#include "fuzz/campaign/sweep.h"

#include <algorithm>
#include <map>

namespace leantwin::fuzz {
namespace {

constexpr std::string_view kClaimsRow = "claims";

void count_rules(Tally& tally, const RuleCounts& counts, std::uint64_t times) {
  for (const auto& [name, count] : counts.spec) tally.count(kRuleTable, name, times * count);
  for (const auto& [name, count] : counts.kernel) tally.count(kReductionTable, name, times * count);
}

// Every row that a case could add to.
Tally blank_tally(Harness& harness) {
  const Settings& settings = harness.settings();
  Tally tally;
  count_rules(tally, harness.take_rule_counts(), 0);
  for (const Reason reason : all_reasons()) {
    const bool is_of_a_file = reason == Reason::malformed;
    if (outcome_of(reason) == Outcome::reject && !is_of_a_file) {
      tally.count(kReasonTable, to_string(reason), 0);
    }
  }
  if (!settings.against) {
    tally.count(kOracleTable, kClaimsRow, 0);
    for (std::uint8_t index = 1; Rerun{index} <= Rerun::last; ++index) {
      tally.count(kOracleTable, to_string(Rerun{index}), 0);
    }
  }
  if (settings.files.empty()) {
    for (const Feature feature : settings.generator.features.items()) {
      tally.count(kFeatureTable, to_string(feature), 0);
    }
    for (const Fault fault : settings.generator.faults.items()) {
      tally.count(kFaultTable, to_string(fault), 0);
    }
  }
  return tally;
}

void count_case(Tally& tally, const TestCase& test, const TestResult& result) {
  ++tally.cases;
  tally.nodes += test.content.nodes;
  if (result.spec.accepted()) ++tally.valid;
  if (result.undecided) ++tally.undecided;
  if (result.known) ++tally.known;
  if (result.spec.outcome() == Outcome::reject) {
    tally.count(kReasonTable, to_string(result.spec.reason), 1);
  }
  if (result.claims_derived > 0) tally.count(kOracleTable, kClaimsRow, result.claims_derived);
  if (test.rerun != Rerun::none) tally.count(kOracleTable, to_string(test.rerun), 1);
  for (const Feature feature : test.content.features.items()) {
    tally.count(kFeatureTable, to_string(feature), 1);
  }
  if (test.content.fault) tally.count(kFaultTable, to_string(*test.content.fault), 1);
}

class Sweeper {
 public:
  Sweeper(Harness& harness, const SweepJob& job, const Post<SweepNews>& post)
      : harness_(harness), job_(job), post_(post), blank_(blank_tally(harness)) {
    const std::shared_ptr<Target>& against = harness.settings().against;
    if (against && against->link() == Link::command) packing_ = Packing::allowed;
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

  Batch run(Range numbers) {
    batch_ = {{numbers.begin, numbers.begin}, blank_};
    for (std::uint64_t& number = batch_.numbers.end; number < numbers.end; ++number) {
      stopped_ = stopped_ || !job_.may_begin(number);
      if (stopped_) break;
      examine(number);
    }
    count_rules(batch_.tally, harness_.take_rule_counts(), 1);
    for (const auto& [base, numbers_on_base] : packs_) bisect(numbers_on_base);
    packs_.clear();
    harness_.take_rule_counts();
    return std::move(batch_);
  }

 private:
  void examine(std::uint64_t number) {
    const Scratch scratch(harness_.terms());
    const Seeds seeds = job_.seeds_of(number);
    const TestCase test = harness_.cases().make(seeds);
    const TestResult result = harness_.examine(test, packing_);
    count_case(batch_.tally, test, result);
    if (result.packed) packs_[test.base].push_back(number);
    note(result, seeds, number);
  }

  void note(const TestResult& result, const Seeds& seeds, std::uint64_t number) {
    if (!result.violation) return;
    batch_.failing.push_back({result.violation->cause, seeds, number + 1});
    if (!job_.is_new(result.violation->cause)) return;
    post_({.first_failing = batch_.failing.back()});
    stopped_ = true;
  }

  // Whether the other kernel accepts these cases as one export. If not, it notes the least parts
  // that fail: single cases, or several that fail only together.
  bool bisect(std::span<const std::uint64_t> numbers) {
    Seeds seeds;
    for (const std::uint64_t number : numbers) {
      const Seeds own = job_.seeds_of(number);
      seeds.insert(seeds.end(), own.begin(), own.end());
    }
    const Scratch scratch(harness_.terms());
    const TestCase pack = harness_.cases().make(seeds);
    if (numbers.size() > 1) {
      if (harness_.send(pack).reply == Reply::accept) return true;
      const bool front_passes = bisect(numbers.first(numbers.size() / 2));
      const bool back_passes = bisect(numbers.subspan(numbers.size() / 2));
      if (!front_passes || !back_passes) return false;
    }
    const TestResult result = harness_.examine(pack);
    if (result.undecided && numbers.size() == 1) ++batch_.tally.undecided;
    note(result, seeds, numbers.back());
    return result.other_kernel_accepted;
  }

  Harness& harness_;
  const SweepJob& job_;
  const Post<SweepNews>& post_;
  const Tally blank_;
  Packing packing_ = Packing::forbidden;
  Batch batch_;
  std::map<BaseId, std::vector<std::uint64_t>> packs_;
  bool stopped_ = false;
};

}  // namespace

void sweep(Harness& harness, const SweepJob& job, const Post<SweepNews>& post) {
  Sweeper sweeper(harness, job, post);
  for (std::uint64_t begin = job.numbers.begin; begin < job.numbers.end && !sweeper.stopped();) {
    const std::uint64_t end = std::min(job.numbers.end, (begin / kBatchSize + 1) * kBatchSize);
    post({.batch = sweeper.run({begin, end})});
    begin = end;
  }
}

}  // namespace leantwin::fuzz
