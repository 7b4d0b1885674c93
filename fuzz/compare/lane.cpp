#include "fuzz/compare/lane.h"

#include "fuzz/support/wire.h"

namespace leantwin::fuzz {
namespace {

// Each restart goes over the front of the document again.
constexpr std::size_t kMostRestarts = 20;

void write_verdict(WireWriter& wire, const Verdict& verdict) {
  wire.number(verdict.reason).text(verdict.message).number(verdict.exhibits.size());
  for (const Exhibit& exhibit : verdict.exhibits) wire.text(exhibit.label).text(exhibit.text);
}

Verdict read_verdict(WireReader& wire) {
  Verdict verdict{wire.number<Reason>(), wire.text()};
  for (auto left = wire.number(); left > 0; --left) {
    verdict.exhibits.push_back({wire.text(), wire.text()});
  }
  return verdict;
}

LaneReport decode_report(std::string_view bytes) {
  WireReader wire(bytes);
  LaneReport report{.answer = {read_verdict(wire), wire.number<bool>()}};
  report.is_death = wire.number<bool>();
  if (wire.number<bool>()) {
    report.gap = {wire.number<translate::Gap>(), wire.number<translate::GapDirection>()};
  }
  report.claims = {wire.number(), wire.number(), wire.number()};
  if (wire.number<bool>()) report.claims.refutation = read_verdict(wire);
  return report;
}

}  // namespace

std::string encode(const LaneReport& report) {
  WireWriter wire;
  write_verdict(wire, report.answer.verdict);
  wire.number(report.answer.crashed).number(report.is_death).number(report.gap.has_value());
  if (report.gap) wire.number(report.gap->gap).number(report.gap->direction);
  const ClaimReport& claims = report.claims;
  wire.number(claims.derived).number(claims.undecided).number(claims.refuted);
  wire.number(claims.refutation.has_value());
  if (claims.refutation) write_verdict(wire, *claims.refutation);
  // Most reports are all zeros, which the reader supplies.
  return wire.bytes().find_first_not_of('\0') == std::string::npos ? std::string() : wire.bytes();
}

Lane::Lane(Body body, std::size_t declarations, FirstWorker first, Patience patience)
    : body_(std::move(body)), declarations_(declarations), first_(first), patience_(patience) {}

Worker* Lane::worker() {
  if (!through_ && !worker_) {
    heard_ = 0;
    worker_ = std::make_unique<Worker>([&](const Worker::Send& send) { body_(history_, send); },
                                       patience_);
  }
  return worker_.get();
}

void Lane::record(std::string message) {
  reports_.push_back(std::move(message));
  ++history_.answered;
}

void Lane::collect() {
  if (!worker_) return;
  for (std::string& message : worker_->inbox()) {
    if (heard_ == declarations_) {
      closing_ = std::move(message);
    } else if (heard_++ == history_.answered) {
      record(std::move(message));
    }
  }
  worker_->inbox().clear();
  if (!worker_->ended()) return;
  if (heard_ < declarations_) {
    bury_worker();
  } else {
    finish();
  }
  worker_.reset();
}

void Lane::bury_worker() {
  const std::string& how = worker_->ending();
  const Answer answer =
      worker_->ran_out_of_memory() ? Answer{{Reason::memory_limit, how}} : Answer::crash(how);
  if (std::exchange(history_.is_first, false) && first_ == FirstWorker::works_ahead) {
    unplaced_ = {heard_, answer};
    return;
  }
  unplaced_.reset();
  const bool died_on_old_ground = heard_ < history_.answered;
  history_.crashed.insert(history_.answered);
  if (history_.answered < declarations_) record(encode({.answer = answer, .is_death = true}));
  if (died_on_old_ground || history_.crashed.size() > kMostRestarts) finish();
}

void Lane::finish() {
  through_ = true;
  // A crash that did not come again is still one, somewhere at or after this place.
  if (unplaced_ && unplaced_->answer.crashed) {
    unplaced_->answer.verdict.message += ", at or after this declaration, when run as `check` is";
    reports_[unplaced_->position - taken_] = encode({unplaced_->answer});
  }
  unplaced_.reset();
  const Answer abandoned{{Reason::unsupported, "not examined: the checker died too often"}};
  while (history_.answered < declarations_) record(encode({abandoned}));
}

bool Lane::has_report() const {
  return !reports_.empty() && !(unplaced_ && unplaced_->position == taken_);
}

LaneReport Lane::take_report() {
  LaneReport report = decode_report(reports_.front());
  reports_.pop_front();
  ++taken_;
  return report;
}

}  // namespace leantwin::fuzz
