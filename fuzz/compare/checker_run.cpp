#include "fuzz/compare/checker_run.h"

namespace leantwin::fuzz {

void fields(translate::KnownGap& item, auto& field) {
  field("gap", item.gap), field("direction", item.direction);
}
void fields(translate::Contradiction& item, auto& field) {
  field("reason", item.reason), field("unchecked", item.unchecked);
}
void fields(ClaimReport& item, auto& field) {
  field("derived", item.derived), field("undecided", item.undecided);
  field("refuted", item.refuted), field("refutation", item.refutation);
}
void fields(CheckerReport& item, auto& field) {
  field("verdict", item.answer.verdict), field("gap", item.gap), field("claims", item.claims);
  field("contradiction", item.contradiction), field("observation", item.observation);
}

namespace {

// Each restart goes over the front of the document again.
constexpr std::size_t kMostRestarts = 20;

// The last message of a worker, after a report for each declaration, is of what it assumed.
struct RunNews {
  std::optional<CheckerReport> report{};  // absent for the default, which most are
  std::vector<std::string> assumed{};
};

void fields(RunNews& item, auto& field) {
  field("report", item.report), field("assumed", item.assumed);
}

RunNews news_of(const CheckerReport& report) {
  const ClaimReport& claims = report.claims;
  const bool is_default = report.answer.verdict.accepted() && !report.gap &&
                          !report.contradiction && report.observation.empty() &&
                          claims.derived + claims.undecided + claims.refuted == 0;
  return is_default ? RunNews{} : RunNews{report};
}

}  // namespace

void CheckerRun::resume(WorkerPool& pool) {
  if (through_ || std::exchange(at_work_, true)) return;
  heard_ = 0;
  const auto work = [this](const Post<RunNews>& post) {
    const auto report = [&](const CheckerReport& made) { post(news_of(made)); };
    RunNews last;
    for (const Name name : body_(history_, report)) last.assumed.push_back(to_string(name));
    post(last);
  };
  const auto received = [this](const RunNews& news) {
    if (heard_ == declarations_) {
      assumed_ = news.assumed;
    } else if (heard_++ == history_.answered) {
      record(news.report.value_or(CheckerReport{}));
    }
  };
  const auto ended = [this](const std::optional<Death>& death) {
    at_work_ = false;
    death&& heard_ < declarations_ ? bury_worker(*death) : finish();
  };
  pool.start<RunNews>({work, patience_, received, ended});
}

void CheckerRun::record(CheckerReport report) {
  reports_.push_back(std::move(report));
  ++history_.answered;
}

void CheckerRun::bury_worker(const Death& death) {
  const Answer answer =
      death.out_of_memory ? Answer{{Reason::memory_limit, death.how}} : Answer::crash(death.how);
  if (std::exchange(history_.is_first, false) && first_ == FirstWorker::works_ahead) {
    unplaced_ = {heard_, answer};
    return;
  }
  unplaced_.reset();
  const bool died_on_old_ground = heard_ < history_.answered;
  history_.crashed.insert(history_.answered);
  if (history_.answered < declarations_) record({.answer = answer, .is_death = true});
  if (died_on_old_ground || history_.crashed.size() > kMostRestarts) finish();
}

void CheckerRun::finish() {
  through_ = true;
  // A crash that did not come again is still one, somewhere at or after this place.
  if (unplaced_ && unplaced_->answer.crashed) {
    unplaced_->answer.verdict.message += ", at or after this declaration, when run as `check` is";
    reports_[unplaced_->position - taken_] = {unplaced_->answer};
  }
  unplaced_.reset();
  const Answer abandoned{{Reason::unsupported, "not examined: the checker died too often"}};
  while (history_.answered < declarations_) record({abandoned});
}

bool CheckerRun::has_report() const {
  return !reports_.empty() && !(unplaced_ && unplaced_->position == taken_);
}

CheckerReport CheckerRun::take_report() {
  CheckerReport report = std::move(reports_.front());
  reports_.pop_front();
  ++taken_;
  return report;
}

}  // namespace leantwin::fuzz
