#include "kernel/check/budget.h"

#include "kernel/check/failure.h"

namespace leantwin::kernel {

void Budget::start() {
  earlier_steps_ += std::exchange(steps_, 0);
  return_to({0, UINT64_MAX});
  schedule_tick();
}

void Budget::schedule_tick() {
  next_tick_ = std::min(steps_ + period_, options_.max_steps);
  set_deadline(deadline_);
}

void Budget::review() {
  if (steps_ > options_.max_steps || (cancelled_ != nullptr && *cancelled_)) {
    fail(Reason::step_budget, "the budget of steps ran out");
  }
  if (steps_ > deadline_) throw Interrupt{};
  const std::uint64_t periods = 1 + (steps_ - next_tick_) / period_;
  schedule_tick();
  tick_(periods);
}

void Budget::too_deep() {
  fail(Reason::depth_limit, "checking it goes deeper than the limit");
}

}  // namespace leantwin::kernel
