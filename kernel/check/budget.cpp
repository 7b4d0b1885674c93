#include "kernel/check/budget.h"

#include "kernel/check/failure.h"

namespace leantwin::kernel {
namespace {

constexpr std::uint64_t kStepsBetweenPolls = 100'000;

}  // namespace

void Budget::start() {
  steps_ = 0;
  depth_ = 0;
  next_poll_ = std::min(kStepsBetweenPolls, options_.max_steps);
  set_deadline(UINT64_MAX);
}

void Budget::review() {
  if (steps_ > options_.max_steps || (cancelled_ != nullptr && *cancelled_)) {
    fail(Reason::step_budget, "the budget of steps ran out");
  }
  if (steps_ > deadline_) throw Interrupt{};
  next_poll_ = std::min(steps_ + kStepsBetweenPolls, options_.max_steps);
  set_deadline(deadline_);
}

void Budget::too_deep() {
  fail(Reason::depth_limit, "checking it goes deeper than the limit");
}

}  // namespace leantwin::kernel
