// Attempts with a budget of their own. Only finished work is remembered, so one that is dropped
// leaves nothing behind but true answers.
#include "spec/search/search.h"

namespace leantwin::spec {
namespace {

constexpr std::uint64_t kImpatientSteps = 20'000;

}  // namespace

void Search::glance(std::uint64_t steps, const std::function<void()>& work) {
  const std::uint64_t wanted = is_thorough() ? UINT64_MAX : env_.budget().steps() + steps;
  if (wanted >= deadline_) {
    work();
    return;
  }
  const Notes notes = notes_;
  try {
    const Setting deadline(deadline_, wanted);
    work();
  } catch (const OutOfTime&) {
    notes_ = notes;
  } catch (const Failure& failure) {
    if (failure.kind != FailureKind::numeral_limit) throw;
    notes_ = notes;
  }
}

void Search::insist(const std::function<void()>& work) {
  if (is_impatient_) {
    glance(kImpatientSteps, work);
    return;
  }
  const bool was_insisting = std::exchange(notes_.was_insisting, true);
  work();
  notes_.was_insisting = was_insisting;
}

void Search::aside(std::uint64_t steps, const std::function<void()>& work) {
  const Setting doubts(notes_.doubts, {});
  const Setting deadline(deadline_, UINT64_MAX);
  const Setting eagerness(is_eager_, false);
  const Rederiving rederiving(*this);
  try {
    glance(steps, work);
  } catch (const Failure& failure) {
    if (failure.kind == FailureKind::step_budget || failure.kind == FailureKind::memory_limit)
      throw;
  }
}

}  // namespace leantwin::spec
