#include "fuzz/campaign/campaign.h"

#include <algorithm>
#include <limits>
#include <list>
#include <memory>
#include <set>

#include "fuzz/campaign/crew.h"
#include "fuzz/campaign/interruption.h"
#include "fuzz/campaign/ledger.h"
#include "fuzz/campaign/shrink.h"
#include "fuzz/campaign/sweep.h"

namespace leantwin::fuzz {
namespace {

using std::chrono::milliseconds;
using Seconds = std::chrono::duration<double>;
using namespace std::chrono_literals;

constexpr std::uint64_t kMostCasesOfJob = 64 * kBatchSize;
constexpr std::uint64_t kNoCase = std::numeric_limits<std::uint64_t>::max();

// What our own work may take beside a check, however busy the machine is.
constexpr milliseconds kAllowance = 20s;

struct RunningSweep {
  explicit RunningSweep(Range given) : left(given) {}

  Range left;
  SharedAtomic<std::uint64_t> current{kNoCase};
};

class Campaign {
 public:
  Campaign(const Settings& settings, const Plan& plan,
           const std::function<void(const CampaignStatus&)>& show)
      : plan_(plan),
        show_(show),
        lab_(settings),
        ledger_(settings, plan),
        crew_(lab_, plan.no_fork ? Isolation::none : Isolation::fork, [this] { tick(); }),
        cases_before_(ledger_.run().tally.cases),
        limit_(plan.replay.empty() ? plan.cases.value_or(kNoCase) : 1) {}

  CampaignResult run() {
    const bool can_sweep = prelude_stands();
    if (can_sweep) lab_.load_bases();
    interruption_.emplace();
    ledger_.start_clock();
    begun_ = true;
    if (can_sweep) take_sample();
    if (!can_sweep) stop();
    do {
      while (crew_.size() < plan_.jobs && start_job()) {
      }
      crew_.wait();
      dismiss_overdue();
    } while (crew_.size() > 0 || start_job());
    ledger_.save();
    return {ledger_.folder(), ledger_.record(), ledger_.run().seed, cases_before_,
            Interruption::requested()};
  }

 private:
  [[nodiscard]] const Settings& settings() const { return lab_.settings(); }

  Seeds seeds_of(std::uint64_t number) {
    if (!plan_.replay.empty()) return plan_.replay;
    return {case_seed(ledger_.run().seed, plan_.shard, number)};
  }

  // The prelude is a case too, and must be tried in a worker before this process reads it.
  bool prelude_stands() {
    if (!settings().files.empty() || (settings().against && !plan_.replay.empty())) return true;
    const auto work = [this](const Post& post) {
      const Scratch scratch(lab_.terms());
      const Ruling ruling = lab_.examine(lab_.trials().make(Seeds()));
      if (ruling.violation) post({.first_sighting = Sighting{ruling.violation->cause}});
    };
    const auto ended = [this](const std::optional<std::string>& death) {
      if (death) receive({.first_sighting = Sighting{cause_of_death(*death), {}, 0, true}});
    };
    crew_.start({work, settings().timeout + kAllowance, receiver(), ended});
    crew_.finish();
    return !has_sighted_ || settings().against.has_value();
  }

  void take_sample() {
    constexpr std::uint64_t kCandidates = 16;
    if (ledger_.record().sample) return;
    std::vector<Seeds> candidates;
    for (std::uint64_t number = 0; number < std::min(limit_, kCandidates); ++number) {
      candidates.push_back(seeds_of(number));
    }
    const auto received = [this](const Message& message) {
      if (message.draft) ledger_.record().sample = message.draft->view;
    };
    crew_.start({[&](const Post& post) { show_sample(lab_, candidates, post); }, kAllowance,
                 received, [](const auto&) {}});
  }

  // Findings are written at once. Reducing them leaves half the time for more cases.
  bool start_job() {
    if (const Finding* finding = waiting(FindingState::sighted)) {
      start_shrink(finding->sighting, 0ms);
      return true;
    }
    if (ledger_.elapsed() >= next_reduction() && start_reduction()) return true;
    return start_sweep() || start_reduction();
  }

  const Finding* waiting(FindingState state) {
    if (state == FindingState::written && time_to_reduce() <= 0ms) return nullptr;
    for (const Finding& finding : ledger_.record().findings) {
      const bool tried =
          state == FindingState::written && reduced_.contains(finding.sighting.seeds);
      if (finding.state == state && !tried && !shrinking_.contains(finding.id())) return &finding;
    }
    return nullptr;
  }

  [[nodiscard]] Seconds next_reduction() const { return 2 * spent_reducing_ / plan_.jobs; }

  bool start_reduction() {
    const Finding* finding = waiting(FindingState::written);
    if (finding == nullptr) return false;
    reduced_.insert(finding->sighting.seeds);
    start_shrink(finding->sighting, std::max(time_to_reduce(), 1ms));
    return true;
  }

  // Once the time is up, all the findings that remain share the time of one.
  [[nodiscard]] milliseconds time_to_reduce() const {
    if (Interruption::requested()) return 0ms;
    if (!plan_.time) return plan_.reduce_time;
    const auto left = *plan_.time + plan_.reduce_time - ledger_.elapsed();
    return std::min(plan_.reduce_time, std::chrono::floor<milliseconds>(left));
  }

  void start_shrink(Sighting sighting, milliseconds time) {
    const std::string id = id_of(sighting.cause);
    shrinking_.insert(id);
    const Seconds begin = ledger_.elapsed();
    const auto received = [=, this](const Message& message) {
      if (!message.draft) return;
      const bool cut_short = time < plan_.reduce_time && ledger_.elapsed() >= begin + time;
      const bool reduced = time > 0ms && !cut_short;
      ledger_.add(sighting, *message.draft,
                  reduced ? FindingState::reduced : FindingState::written);
    };
    const auto ended = [=, this](const std::optional<std::string>& death) {
      shrinking_.erase(id);
      if (time > 0ms) spent_reducing_ += ledger_.elapsed() - begin;
      if (!death || ledger_.record().find(id)->state != FindingState::sighted) return;
      ledger_.add(sighting, {.view = {.text = "-- It could not be written: " + *death + "\n"}},
                  FindingState::written);
    };
    // A hang that is being written out may be the spec's, and need not be sat out twice.
    const bool only_drafts = sighting.killed_worker && time == 0ms;
    crew_.start({[=, this](const Post& post) { shrink(lab_, sighting, time, post); },
                 settings().timeout + (only_drafts ? 1s : kAllowance), received, ended});
  }

  std::optional<Range> next_cases() {
    Ranges taken = ledger_.run().done;
    for (const RunningSweep& running : sweeps_) insert(taken, running.left);
    std::optional<Range> gap = first_gap(taken, limit_);
    if (!gap) return gap;
    const std::uint64_t share = (limit_ - gap->begin) / plan_.jobs;
    const std::uint64_t end = gap->begin + std::clamp(share, kBatchSize, kMostCasesOfJob);
    gap->end = std::min(gap->end, end / kBatchSize * kBatchSize);
    return gap;
  }

  bool start_sweep() {
    tick();
    const std::optional<Range> numbers = stopped_at_ ? std::nullopt : next_cases();
    if (!numbers) return false;
    const auto running = sweeps_.emplace(sweeps_.end(), *numbers);
    const Seconds yield_at = waiting(FindingState::written) != nullptr
                                 ? std::max(next_reduction(), ledger_.elapsed() + 1s)
                                 : Seconds::max();
    const SweepJob job{
        .numbers = *numbers,
        .seeds_of = [this](std::uint64_t number) { return seeds_of(number); },
        .may_begin =
            [this, running, yield_at](std::uint64_t number) {
              if (stopping_->load() || ledger_.elapsed() > yield_at) return false;
              running->current->store(number);
              return true;
            },
        .is_new = [this](const Cause& cause) { return !ledger_.record().find(id_of(cause)); }};
    const auto received = [this, running](const Message& message) {
      if (message.batch) running->left.begin = message.batch->numbers.end;
      receive(message);
    };
    const auto ended = [this, running](const std::optional<std::string>& death) {
      if (death) blame(*running, *death);
      sweeps_.erase(running);
    };
    const bool runs_commands =
        settings().against && settings().against->link == OtherKernel::Link::command;
    crew_.start({[&](const Post& post) { sweep(lab_, job, post); },
                 settings().timeout + (runs_commands ? kAllowance : 100ms), received, ended});
    return true;
  }

  // The cases before it in its batch are lost, and will be tried again.
  void blame(const RunningSweep& running, const std::string& death) {
    const std::uint64_t current = running.current->load();
    const std::uint64_t number = current == kNoCase ? running.left.begin : current;
    const Sighting sighting{cause_of_death(death), seeds_of(number), number + 1, true};
    const std::uint64_t uncounted = number >= running.left.begin ? 1 : 0;
    receive({.batch = Batch{{number, number + 1}, {.cases = uncounted}, {sighting}}});
  }

  Post receiver() {
    return [this](const Message& message) { receive(message); };
  }

  void receive(const Message& message) {
    if (message.first_sighting) ledger_.add(*message.first_sighting);
    if (message.batch) ledger_.add(*message.batch);
    has_sighted_ |= message.first_sighting || (message.batch && !message.batch->sightings.empty());
    if (plan_.stop_at_first && has_sighted_) stop();
  }

  void stop() {
    stopping_->store(true);
    if (!stopped_at_) stopped_at_ = ledger_.elapsed();
  }

  // A case under way is given the time to show itself a hang, unless the user is waiting.
  void dismiss_overdue() {
    if (Interruption::requested() && interruption_) {
      if (!interrupted_at_) interrupted_at_ = ledger_.elapsed();
      if (ledger_.elapsed() < *interrupted_at_ + 1s) return;
      crew_.dismiss();
      ledger_.save();
      interruption_.reset();
    }
    const bool overdue =
        stopped_at_ && ledger_.elapsed() > *stopped_at_ + 2 * settings().timeout + 5s;
    if (overdue && sweeps_.size() == crew_.size()) crew_.dismiss();
  }

  void tick() {
    if (!begun_) return;
    if (Interruption::requested() || (plan_.time && ledger_.elapsed() >= *plan_.time)) stop();
    ledger_.save_if_due();
    show_(status());
  }

  CampaignStatus status() {
    const Tally& tally = ledger_.run().tally;
    CampaignStatus now{.cases = tally.cases,
                       .valid_share = tally.per_case(tally.valid),
                       .findings = ledger_.record().findings.size(),
                       .reducing = shrinking_.size()};
    for (const RunningSweep& running : sweeps_) {
      const std::uint64_t current = running.current->load();
      if (current != kNoCase && current > running.left.begin) {
        now.cases += current - running.left.begin;
      }
    }
    now.cases_per_second =
        static_cast<double>(now.cases - cases_before_) / ledger_.elapsed().count();
    double done = limit_ == 0 ? 1 : static_cast<double>(now.cases) / static_cast<double>(limit_);
    if (plan_.time && *plan_.time > 0ms) done = std::max(done, ledger_.elapsed() / *plan_.time);
    now.done = std::min(done, 1.0);
    return now;
  }

  const Plan& plan_;
  const std::function<void(const CampaignStatus&)>& show_;
  Lab lab_;
  Ledger ledger_;
  std::optional<Interruption> interruption_;
  SharedAtomic<bool> stopping_{false};
  std::list<RunningSweep> sweeps_;
  std::set<std::string> shrinking_;
  std::set<Seeds> reduced_;  // or tried to, in this session
  Crew crew_;
  std::uint64_t cases_before_;
  std::uint64_t limit_;
  bool begun_ = false;
  bool has_sighted_ = false;
  Seconds spent_reducing_{0};
  std::optional<Seconds> stopped_at_;
  std::optional<Seconds> interrupted_at_;
};

}  // namespace

CampaignResult run_campaign(const Settings& settings, const Plan& plan,
                            const std::function<void(const CampaignStatus&)>& show) {
  return Campaign(settings, plan, show).run();
}

}  // namespace leantwin::fuzz
