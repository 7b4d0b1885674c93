#include "fuzz/campaign/sweep.h"

#include <algorithm>
#include <map>
#include <set>

#include "fuzz/findings/shrink.h"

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

void count_reply(Tally& tally, const TestResult& result) {
  if (result.undecided) ++tally.undecided;
  if (result.known) ++tally.known;
  if (result.reply) tally.count(kReplyTable, to_string(*result.reply), 1);
  if (result.withheld) tally.count(kWithheldTable, *result.withheld, 1);
}

void count_case(Tally& tally, const TestCase& test, const TestResult& result) {
  ++tally.cases;
  tally.nodes += test.content.nodes;
  if (result.spec.accepted()) ++tally.valid;
  count_reply(tally, result);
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
    for (const auto& [base, numbers_on_base] : packs_) send_pack(numbers_on_base);
    packs_.clear();
    harness_.take_rule_counts();
    return std::move(batch_);
  }

 private:
  using Numbers = std::span<const std::uint64_t>;

  void examine(std::uint64_t number) {
    const Scratch scratch(harness_.terms());
    const Seeds seeds = job_.seeds_of(number);
    const TestCase test = harness_.cases().make(seeds);
    const TestResult result = harness_.examine(test, {.packing = packing_, .hangs = Hangs::learn});
    count_case(batch_.tally, test, result);
    if (result.packed) packs_[test.base].push_back(number);
    note(result, seeds, number);
  }

  // A new cause is written up here and now: another worker would have to start a server again.
  void note(const TestResult& result, const Seeds& seeds, std::uint64_t number) {
    if (!result.violation) return;
    const FailingCase& failing =
        batch_.failing.emplace_back(result.violation->cause, seeds, number + 1);
    if (!job_.is_new(failing.cause) || !written_.insert(id_of(failing.cause)).second) return;
    post_({.first_failing = failing});
    count_rules(batch_.tally, harness_.take_rule_counts(), is_in_pack_ ? 0 : 1);
    shrink(harness_, failing, {},
           [&](const WriteUp& written) { post_({.first_failing = failing, .written = written}); });
    harness_.take_rule_counts();
    stopped_ = stopped_ || job_.ends_at(failing.cause);
  }

  void send_pack(Numbers numbers) {
    is_in_pack_ = true;
    passes(numbers);
    is_in_pack_ = false;
  }

  [[nodiscard]] Seeds seeds_of(Numbers numbers) const {
    Seeds seeds;
    for (const std::uint64_t number : numbers) {
      const Seeds own = job_.seeds_of(number);
      seeds.insert(seeds.end(), own.begin(), own.end());
    }
    return seeds;
  }

  // Whether the target accepts these cases as one export. If not, it notes the least parts that
  // fail: single cases, or several that fail only together.
  bool passes(Numbers numbers) {
    const Seeds seeds = seeds_of(numbers);
    const Scratch scratch(harness_.terms());
    const TestCase pack = harness_.cases().make(seeds);
    if (numbers.size() > 1) {
      const Reply reply = harness_.send(pack, numbers.size()).reply;
      if (reply == Reply::accept) {
        batch_.tally.count(kReplyTable, to_string(reply), numbers.size());
        return true;
      }
      // Halves would sit through a hang again each time.
      if (!parts_pass(numbers, reply == Reply::time_out ? 1 : (numbers.size() + 1) / 2))
        return false;
    }
    const TestResult result = harness_.examine(pack, {.hangs = Hangs::learn});
    if (numbers.size() == 1) count_reply(batch_.tally, result);
    note(result, seeds, numbers.back());
    return result.reply == Reply::accept;
  }

  bool parts_pass(Numbers numbers, std::size_t size) {
    bool all = true;
    while (!numbers.empty() && !job_.is_out_of_time()) {
      const Numbers part = numbers.first(std::min(size, numbers.size()));
      all = passes(part) && all;
      numbers = numbers.subspan(part.size());
    }
    batch_.tally.undecided += numbers.size();
    return all && numbers.empty();
  }

  Harness& harness_;
  const SweepJob& job_;
  const Post<SweepNews>& post_;
  const Tally blank_;
  Packing packing_ = Packing::forbidden;
  Batch batch_;
  std::map<BaseId, std::vector<std::uint64_t>> packs_;
  std::set<std::string> written_;
  bool is_in_pack_ = false;  // whose cases have been counted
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
