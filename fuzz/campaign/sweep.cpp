#include "fuzz/campaign/sweep.h"

#include <algorithm>
#include <map>

namespace leantwin::fuzz {
namespace {

constexpr std::string_view kClaimsRow = "claims";

// Every row that a case could add to.
Tally blank_tally(Lab& lab) {
  const Settings& settings = lab.settings();
  lab.forget_rule_counts();
  Tally tally;
  lab.count_rules(tally);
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

void count_case(Tally& tally, const Trial& trial, const Ruling& ruling) {
  ++tally.cases;
  tally.nodes += trial.content.nodes;
  if (ruling.spec.accepted()) ++tally.valid;
  if (ruling.undecided) ++tally.undecided;
  if (ruling.known) ++tally.known;
  if (ruling.spec.outcome() == Outcome::reject) {
    tally.count(kReasonTable, to_string(ruling.spec.reason), 1);
  }
  if (ruling.claims_derived > 0) tally.count(kOracleTable, kClaimsRow, ruling.claims_derived);
  if (trial.rerun != Rerun::none) tally.count(kOracleTable, to_string(trial.rerun), 1);
  for (const Feature feature : trial.content.features.items()) {
    tally.count(kFeatureTable, to_string(feature), 1);
  }
  if (trial.content.fault) tally.count(kFaultTable, to_string(*trial.content.fault), 1);
}

class Sweeper {
 public:
  Sweeper(Lab& lab, const SweepJob& job, const Post& post)
      : lab_(lab), job_(job), post_(post), blank_(blank_tally(lab)) {
    const std::optional<OtherKernel>& against = lab.settings().against;
    if (against && against->link == OtherKernel::Link::command) packing_ = Packing::allowed;
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

  Batch run(Range numbers) {
    batch_ = {{numbers.begin, numbers.begin}, blank_};
    for (std::uint64_t& number = batch_.numbers.end; number < numbers.end; ++number) {
      stopped_ = stopped_ || !job_.may_begin(number);
      if (stopped_) break;
      examine(number);
    }
    lab_.count_rules(batch_.tally);
    for (const auto& [base, numbers_on_base] : packs_) bisect(numbers_on_base);
    packs_.clear();
    lab_.forget_rule_counts();
    return std::move(batch_);
  }

 private:
  void examine(std::uint64_t number) {
    const Scratch scratch(lab_.terms());
    const Seeds seeds = job_.seeds_of(number);
    const Trial trial = lab_.trials().make(seeds);
    const Ruling ruling = lab_.examine(trial, packing_);
    count_case(batch_.tally, trial, ruling);
    if (ruling.packed) packs_[trial.base].push_back(number);
    note(ruling, seeds, number);
  }

  void note(const Ruling& ruling, const Seeds& seeds, std::uint64_t number) {
    if (!ruling.violation) return;
    batch_.sightings.push_back({ruling.violation->cause, seeds, number + 1});
    if (!job_.is_new(ruling.violation->cause)) return;
    post_({.first_sighting = batch_.sightings.back()});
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
    const Scratch scratch(lab_.terms());
    const Trial pack = lab_.trials().make(seeds);
    if (numbers.size() > 1) {
      if (lab_.settings().against->run(lab_.export_of(pack)).reply == Reply::accept) return true;
      const bool front_passes = bisect(numbers.first(numbers.size() / 2));
      const bool back_passes = bisect(numbers.subspan(numbers.size() / 2));
      if (!front_passes || !back_passes) return false;
    }
    const Ruling ruling = lab_.examine(pack);
    if (ruling.undecided && numbers.size() == 1) ++batch_.tally.undecided;
    note(ruling, seeds, numbers.back());
    return ruling.other_kernel_accepted;
  }

  Lab& lab_;
  const SweepJob& job_;
  const Post& post_;
  const Tally blank_;
  Packing packing_ = Packing::forbidden;
  Batch batch_;
  std::map<BaseId, std::vector<std::uint64_t>> packs_;
  bool stopped_ = false;
};

}  // namespace

void sweep(Lab& lab, const SweepJob& job, const Post& post) {
  Sweeper sweeper(lab, job, post);
  for (std::uint64_t begin = job.numbers.begin; begin < job.numbers.end && !sweeper.stopped();) {
    const std::uint64_t end = std::min(job.numbers.end, (begin / kBatchSize + 1) * kBatchSize);
    post({.batch = sweeper.run({begin, end})});
    begin = end;
  }
}

}  // namespace leantwin::fuzz
