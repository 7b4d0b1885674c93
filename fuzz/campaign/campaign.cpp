#include "fuzz/campaign/campaign.h"

#include <algorithm>
#include <limits>
#include <list>
#include <memory>
#include <set>

#include "fuzz/campaign/fields.h"
#include "fuzz/campaign/recorder.h"
#include "fuzz/campaign/sweep.h"
#include "fuzz/findings/shrink.h"
#include "fuzz/workers/interruption.h"
#include "fuzz/workers/pool.h"
#include "fuzz/workers/shared_atomic.h"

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
        harness_(settings),
        recorder_(settings, plan),
        pool_(plan.no_fork ? Isolation::none : Isolation::fork, [this] { tick(); }),
        cases_before_(recorder_.run().tally.cases),
        limit_(plan.replay.empty() ? plan.cases.value_or(kNoCase) : 1) {}

  CampaignResult run() {
    const bool can_sweep = prelude_stands();
    if (can_sweep) harness_.load_bases();
    interruption_.emplace();
    recorder_.start_clock();
    begun_ = true;
    if (can_sweep) take_sample();
    if (!can_sweep) stop();
    do {
      while (pool_.size() < plan_.jobs && start_job()) {
      }
      pool_.wait();
      dismiss_overdue();
    } while (pool_.size() > 0 || start_job());
    recorder_.save();
    return {recorder_.folder(), recorder_.record(), recorder_.run().seed, cases_before_,
            Interruption::requested()};
  }

 private:
  [[nodiscard]] const Settings& settings() const { return harness_.settings(); }

  Seeds seeds_of(std::uint64_t number) {
    if (!plan_.replay.empty()) return plan_.replay;
    return {case_seed(recorder_.run().seed, plan_.shard, number)};
  }

  // The prelude is a case too, and must be tried in a worker before this process reads it.
  bool prelude_stands() {
    if (!settings().files.empty() || (settings().against && !plan_.replay.empty())) return true;
    const auto work = [this](const Post<SweepNews>& post) {
      const Scratch scratch(harness_.terms());
      const TestResult result = harness_.examine(harness_.cases().make(Seeds()));
      if (result.violation) post({.first_failing = FailingCase{result.violation->cause}});
    };
    const auto ended = [this](const std::optional<Death>& death) {
      if (death) receive({.first_failing = FailingCase{cause_of_death(death->how), {}, 0, true}});
    };
    pool_.start<SweepNews>({work, settings().timeout + kAllowance, receiver(), ended});
    pool_.finish();
    return !has_failed_ || settings().against != nullptr;
  }

  void take_sample() {
    constexpr std::uint64_t kCandidates = 16;
    if (recorder_.record().sample) return;
    std::vector<Seeds> candidates;
    for (std::uint64_t number = 0; number < std::min(limit_, kCandidates); ++number) {
      candidates.push_back(seeds_of(number));
    }
    pool_.start<WriteUp>(
        {[&](const auto& post) { show_sample(harness_, candidates, post); }, kAllowance,
         [this](const WriteUp& written) { recorder_.record().sample = written.view; }});
  }

  // Findings are written at once. Reducing them leaves half the time for more cases.
  bool start_job() {
    if (const Finding* finding = waiting(FindingState::seen)) {
      start_shrink(finding->failing, 0ms);
      return true;
    }
    if (recorder_.elapsed() >= next_reduction() && start_reduction()) return true;
    return start_sweep() || start_reduction();
  }

  const Finding* waiting(FindingState state) {
    if (state == FindingState::written && time_to_reduce() <= 0ms) return nullptr;
    for (const Finding& finding : recorder_.record().findings) {
      const bool tried = state == FindingState::written && reduced_.contains(finding.failing.seeds);
      if (finding.state == state && !tried && !shrinking_.contains(finding.id())) return &finding;
    }
    return nullptr;
  }

  [[nodiscard]] Seconds next_reduction() const { return 2 * spent_reducing_ / plan_.jobs; }

  bool start_reduction() {
    const Finding* finding = waiting(FindingState::written);
    if (finding == nullptr) return false;
    reduced_.insert(finding->failing.seeds);
    start_shrink(finding->failing, std::max(time_to_reduce(), 1ms));
    return true;
  }

  // Once the time is up, all the findings that remain share the time of one.
  [[nodiscard]] milliseconds time_to_reduce() const {
    if (Interruption::requested()) return 0ms;
    if (!plan_.time) return plan_.reduce_time;
    const auto left = *plan_.time + plan_.reduce_time - recorder_.elapsed();
    return std::min(plan_.reduce_time, std::chrono::floor<milliseconds>(left));
  }

  void start_shrink(FailingCase failing, milliseconds time) {
    const std::string id = id_of(failing.cause);
    shrinking_.insert(id);
    const Seconds begin = recorder_.elapsed();
    const auto received = [=, this](const WriteUp& written) {
      const bool cut_short = time < plan_.reduce_time && recorder_.elapsed() >= begin + time;
      const bool reduced = time > 0ms && !cut_short;
      recorder_.add(failing, written, reduced ? FindingState::reduced : FindingState::written);
    };
    const auto ended = [=, this](const std::optional<Death>& death) {
      shrinking_.erase(id);
      if (time > 0ms) spent_reducing_ += recorder_.elapsed() - begin;
      if (!death || recorder_.record().find(id)->state != FindingState::seen) return;
      recorder_.add(failing, {.view = {.text = "-- It could not be written: " + death->how + "\n"}},
                    FindingState::written);
    };
    // A hang that is being written out may be the spec's, and need not be sat out twice.
    const bool only_writes = failing.killed_worker && time == 0ms;
    pool_.start<WriteUp>({[=, this](const auto& post) { shrink(harness_, failing, time, post); },
                          settings().timeout + (only_writes ? 1s : kAllowance), received, ended});
  }

  std::optional<Range> next_cases() {
    Ranges taken = recorder_.run().done;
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
                                 ? std::max(next_reduction(), recorder_.elapsed() + 1s)
                                 : Seconds::max();
    const SweepJob job{
        .numbers = *numbers,
        .seeds_of = [this](std::uint64_t number) { return seeds_of(number); },
        .may_begin =
            [this, running, yield_at](std::uint64_t number) {
              if (stopping_->load() || recorder_.elapsed() > yield_at) return false;
              running->current->store(number);
              return true;
            },
        .is_new = [this](const Cause& cause) { return !recorder_.record().find(id_of(cause)); }};
    const auto received = [this, running](const SweepNews& news) {
      if (news.batch) running->left.begin = news.batch->numbers.end;
      receive(news);
    };
    const auto ended = [this, running](const std::optional<Death>& death) {
      if (death) blame(*running, death->how);
      sweeps_.erase(running);
    };
    const bool runs_commands = settings().against && settings().against->link() == Link::command;
    pool_.start<SweepNews>({[&](const auto& post) { sweep(harness_, job, post); },
                            settings().timeout + (runs_commands ? kAllowance : 100ms), received,
                            ended});
    return true;
  }

  // The cases before it in its batch are lost, and will be tried again.
  void blame(const RunningSweep& running, const std::string& death) {
    const std::uint64_t current = running.current->load();
    const std::uint64_t number = current == kNoCase ? running.left.begin : current;
    const FailingCase failing{cause_of_death(death), seeds_of(number), number + 1, true};
    const std::uint64_t uncounted = number >= running.left.begin ? 1 : 0;
    receive({.batch = Batch{{number, number + 1}, {.cases = uncounted}, {failing}}});
  }

  Post<SweepNews> receiver() {
    return [this](const SweepNews& news) { receive(news); };
  }

  void receive(const SweepNews& news) {
    if (news.first_failing) recorder_.add(*news.first_failing);
    if (news.batch) recorder_.add(*news.batch);
    has_failed_ |= news.first_failing || (news.batch && !news.batch->failing.empty());
    if (plan_.stop_at_first && has_failed_) stop();
  }

  void stop() {
    stopping_->store(true);
    if (!stopped_at_) stopped_at_ = recorder_.elapsed();
  }

  // A case under way is given the time to show itself a hang, unless the user is waiting.
  void dismiss_overdue() {
    if (Interruption::requested() && interruption_) {
      if (!interrupted_at_) interrupted_at_ = recorder_.elapsed();
      if (recorder_.elapsed() < *interrupted_at_ + 1s) return;
      pool_.dismiss();
      recorder_.save();
      interruption_.reset();
    }
    const bool overdue =
        stopped_at_ && recorder_.elapsed() > *stopped_at_ + 2 * settings().timeout + 5s;
    if (overdue && sweeps_.size() == pool_.size()) pool_.dismiss();
  }

  void tick() {
    if (!begun_) return;
    if (Interruption::requested() || (plan_.time && recorder_.elapsed() >= *plan_.time)) stop();
    recorder_.save_if_due();
    show_(status());
  }

  CampaignStatus status() {
    const Tally& tally = recorder_.run().tally;
    CampaignStatus now{.cases = tally.cases,
                       .valid_share = tally.per_case(tally.valid),
                       .findings = recorder_.record().findings.size(),
                       .reducing = shrinking_.size()};
    for (const RunningSweep& running : sweeps_) {
      const std::uint64_t current = running.current->load();
      if (current != kNoCase && current > running.left.begin) {
        now.cases += current - running.left.begin;
      }
    }
    now.cases_per_second =
        static_cast<double>(now.cases - cases_before_) / recorder_.elapsed().count();
    double done = limit_ == 0 ? 1 : static_cast<double>(now.cases) / static_cast<double>(limit_);
    if (plan_.time && *plan_.time > 0ms) done = std::max(done, recorder_.elapsed() / *plan_.time);
    now.done = std::min(done, 1.0);
    return now;
  }

  const Plan& plan_;
  const std::function<void(const CampaignStatus&)>& show_;
  Harness harness_;
  Recorder recorder_;
  std::optional<Interruption> interruption_;
  SharedAtomic<bool> stopping_{false};
  std::list<RunningSweep> sweeps_;
  std::set<std::string> shrinking_;
  std::set<Seeds> reduced_;  // or tried to, in this session
  WorkerPool pool_;
  std::uint64_t cases_before_;
  std::uint64_t limit_;
  bool begun_ = false;
  bool has_failed_ = false;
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
