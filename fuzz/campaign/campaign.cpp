#include "fuzz/campaign/campaign.h"

#include <algorithm>
#include <atomic>
#include <csignal>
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
#include "fuzz/workers/shared.h"

namespace leantwin::fuzz {
namespace {

using std::chrono::milliseconds;
using Seconds = std::chrono::duration<double>;
using namespace std::chrono_literals;

constexpr std::uint64_t kNoCase = std::numeric_limits<std::uint64_t>::max();

// What our own work may take beside a check, however busy the machine is.
constexpr milliseconds kAllowance = 20s;

struct RunningSweep {
  explicit RunningSweep(Range given, Seconds now) : left(given), begun(now) {
    current->store(kNoCase);
  }

  Range left;
  Seconds begun;
  Shared<std::atomic<std::uint64_t>> current;
  Shared<std::atomic<bool>> must_yield;
};

// Of the finding at `index` in a worker's list.
struct ShrinkNews {
  std::uint64_t index = 0;
  std::optional<WriteUp> written{};  // absent when its turn begins
  FindingState state = FindingState::written;
};

void fields(ShrinkNews& item, auto& field) {
  field("index", item.index), field("written", item.written), field("state", item.state);
}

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

  [[nodiscard]] bool target_is(Link link) const {
    return settings().against && settings().against->link() == link;
  }
  [[nodiscard]] bool target_is_a_process() const {
    return target_is(Link::command) || target_is(Link::server);
  }

  // How long a worker stays at one kind of job. Each new one must start a server again.
  [[nodiscard]] Seconds turn() const { return target_is(Link::server) ? 4s : 1s; }

  // Nothing if we have run out of memory, which the system may show by killing the worker.
  [[nodiscard]] std::optional<Cause> cause_of(const Death& death) const {
    const bool was_killed = death.how == describe_status(SIGKILL);
    if (death.out_of_memory || (was_killed && target_is_a_process())) return std::nullopt;
    Cause cause = cause_of_death(death.how);
    if (target_is_a_process()) cause.topic = kOurOwn;
    return cause;
  }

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
      if (!death) return;
      const std::optional<Cause> cause = cause_of(*death);
      if (!cause) throw std::bad_alloc();
      receive({.first_failing = FailingCase{*cause, {}, 0, true}});
    };
    pool_.start<SweepNews>({work, settings().timeout + kAllowance, receiver(), ended});
    pool_.finish();
    return !has_violation_ || settings().against != nullptr;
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

  // Findings are written at once, and reduced when that is due or nothing else is left.
  bool start_job() {
    return start_shrinks(FindingState::seen) ||
           (is_reduction_due() && start_shrinks(FindingState::written)) || start_sweep() ||
           start_shrinks(FindingState::written);
  }

  // Those that fail the campaign come first, and hangs last.
  std::vector<const Finding*> waiting(FindingState state) {
    const bool to_reduce = state == FindingState::written;
    std::vector<const Finding*> found;
    if (to_reduce && time_to_reduce() <= 0ms) return found;
    for (const bool fails : {true, false}) {
      for (const Finding& finding : recorder_.record().findings) {
        if (finding.state != state || recorder_.record().fails(finding) != fails) continue;
        const std::string id = finding.id();
        if (!shrinking_.contains(id) &&
            !(to_reduce && reduced_.contains({id, finding.failing.seeds})))
          found.push_back(&finding);
      }
    }
    // Each step towards a smaller hang waits for a time-out, in which many others are reduced.
    std::ranges::stable_partition(
        found, [](const Finding* finding) { return finding->failing.cause.reason != kTimeOut; });
    return found;
  }

  // Reducing takes a fifth of the time, and more at the end. A command gets no more: each step is
  // a process, so its findings would take all that they are given.
  [[nodiscard]] bool is_reduction_due() const {
    const Seconds now = recorder_.elapsed();
    const bool is_near_end =
        plan_.time && *plan_.time - now < std::min<Seconds>(*plan_.time / 5, plan_.reduce_time);
    return (is_near_end && !target_is(Link::command)) || now >= 5 * spent_reducing_ / plan_.jobs;
  }

  // Of one finding. The last may overrun the campaign's time by a tenth.
  [[nodiscard]] milliseconds time_to_reduce() const {
    if (Interruption::requested()) return 0ms;
    if (!plan_.time) return plan_.reduce_time;
    const auto left =
        *plan_.time + std::min(*plan_.time / 10, plan_.reduce_time) - recorder_.elapsed();
    const milliseconds share = stopped_at_ ? plan_.reduce_time : *plan_.time / 4;
    return std::min({plan_.reduce_time, share, std::chrono::floor<milliseconds>(left)});
  }

  // One worker writes the findings that are in `state`, or reduces them for one turn.
  bool start_shrinks(FindingState state) {
    std::vector<FailingCase> cases;
    for (const Finding* finding : waiting(state)) cases.push_back(finding->failing);
    if (cases.empty()) return false;
    const bool reduces = state == FindingState::written;
    cases.resize(reduces ? (cases.size() + plan_.jobs - 1) / plan_.jobs : 1);
    for (const FailingCase& failing : cases) shrinking_.insert(id_of(failing.cause));
    const Seconds begin = recorder_.elapsed();
    const auto work = [&](const Post<ShrinkNews>& post) {
      for (std::size_t index = 0; index < cases.size(); ++index) {
        const milliseconds time = reduces ? std::max(time_to_reduce(), 1ms) : 0ms;
        if (index > 0 && (time <= 1ms || recorder_.elapsed() > begin + turn())) return;
        post({index});
        const Seconds deadline = recorder_.elapsed() + time;
        shrink(harness_, cases[index], time, [&](const WriteUp& written) {
          const bool cut_short = time < plan_.reduce_time && recorder_.elapsed() >= deadline;
          post({index, written,
                reduces && !cut_short ? FindingState::reduced : FindingState::written});
        });
      }
    };
    const auto received = [=, this](const ShrinkNews& news) {
      const FailingCase& failing = cases.at(news.index);
      if (reduces) reduced_.insert({id_of(failing.cause), failing.seeds});
      if (news.written) recorder_.add(failing, *news.written, news.state);
    };
    const auto ended = [=, this](const std::optional<Death>& death) {
      for (const FailingCase& failing : cases) shrinking_.erase(id_of(failing.cause));
      if (reduces) spent_reducing_ += recorder_.elapsed() - begin;
      const FailingCase& first = cases.front();
      if (!death || recorder_.record().find(id_of(first.cause))->state != FindingState::seen)
        return;
      recorder_.add(first, {.view = {.text = "-- It could not be written: " + death->how + "\n"}},
                    FindingState::written);
    };
    // A hang that is being written out may be the spec's, and need not be sat out twice.
    const bool only_writes = cases.front().killed_worker && !reduces;
    pool_.start<ShrinkNews>(
        {work, settings().timeout + (only_writes ? 1s : kAllowance), received, ended});
    return true;
  }

  std::optional<Range> next_cases() {
    Ranges taken = recorder_.run().done;
    for (const RunningSweep& running : sweeps_) insert(taken, running.left);
    std::optional<Range> gap = first_gap(taken, limit_);
    if (!gap) return gap;
    const std::uint64_t share = (limit_ - gap->begin) / plan_.jobs;
    const std::uint64_t end =
        gap->begin +
        std::clamp(share, kBatchSize, (target_is(Link::server) ? 1024 : 64) * kBatchSize);
    gap->end = std::min(gap->end, end / kBatchSize * kBatchSize);
    return gap;
  }

  bool start_sweep() {
    tick();
    const std::optional<Range> numbers = stopped_at_ ? std::nullopt : next_cases();
    if (!numbers) return false;
    const auto running = sweeps_.emplace(sweeps_.end(), *numbers, recorder_.elapsed());
    const SweepJob job{
        .numbers = *numbers,
        .seeds_of = [this](std::uint64_t number) { return seeds_of(number); },
        .may_begin =
            [this, running](std::uint64_t number) {
              if (stopping_->load() || running->must_yield->load()) return false;
              running->current->store(number);
              return true;
            },
        .is_out_of_time = [this] { return plan_.time && recorder_.elapsed() >= *plan_.time; },
        .is_new = [this](const Cause& cause) { return !recorder_.record().find(id_of(cause)); },
        .ends_at =
            [this](const Cause& cause) { return plan_.stop_at_first && recorder_.fails(cause); }};
    const auto received = [this, running](const SweepNews& news) {
      if (news.batch) running->left.begin = news.batch->numbers.end;
      receive(news);
    };
    const auto ended = [this, running](const std::optional<Death>& death) {
      if (death) blame(*running, *death);
      sweeps_.erase(running);
    };
    pool_.start<SweepNews>({[&](const auto& post) { sweep(harness_, job, post); },
                            settings().timeout + (target_is_a_process() ? kAllowance : 100ms),
                            received, ended});
    return true;
  }

  // The cases before it in its batch are lost, and will be tried again.
  void blame(const RunningSweep& running, const Death& death) {
    const std::uint64_t current = running.current->load();
    const std::uint64_t number = current == kNoCase ? running.left.begin : current;
    Batch batch{{number, number + 1}, {.cases = number >= running.left.begin ? 1U : 0U}};
    if (const std::optional<Cause> cause = cause_of(death)) {
      batch.failing = {{*cause, seeds_of(number), number + 1, true}};
    } else {
      batch.tally.undecided = batch.tally.cases;
    }
    receive({.batch = batch});
  }

  Post<SweepNews> receiver() {
    return [this](const SweepNews& news) { receive(news); };
  }

  void receive(const SweepNews& news) {
    const auto note = [this](const FailingCase& failing) {
      has_violation_ = true;
      if (plan_.stop_at_first && recorder_.fails(failing.cause)) stop();
    };
    if (news.first_failing) {
      recorder_.add(*news.first_failing);
      if (news.written) recorder_.add(*news.first_failing, *news.written, FindingState::written);
      note(*news.first_failing);
    }
    if (!news.batch) return;
    recorder_.add(*news.batch);
    std::ranges::for_each(news.batch->failing, note);
  }

  // The oldest sweep makes room for the findings that wait.
  void ask_to_yield() {
    if (sweeps_.empty() || recorder_.elapsed() < sweeps_.front().begun + turn()) return;
    if (is_reduction_due() && !waiting(FindingState::written).empty())
      sweeps_.front().must_yield->store(true);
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
    ask_to_yield();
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
  Shared<std::atomic<bool>> stopping_;
  std::list<RunningSweep> sweeps_;
  std::set<std::string> shrinking_;
  std::set<std::pair<std::string, Seeds>> reduced_;  // or tried to, in this session
  WorkerPool pool_;
  std::uint64_t cases_before_;
  std::uint64_t limit_;
  bool begun_ = false;
  bool has_violation_ = false;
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
