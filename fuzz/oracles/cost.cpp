#include "fuzz/oracles/cost.h"

#include <algorithm>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

struct Effort {
  std::string checker{};
  Outcome outcome = Outcome::accept;
  std::uint64_t work = 0;  // after a decline, at least this much was needed
  std::string busiest_rule{};
};

template <class Checker>
Effort effort_of(std::string name, Checker& checker, const TestCase& test) {
  const Scope scope(checker);
  const std::uint64_t steps_before = checker.steps();
  const std::vector<Counter> before = checker.counters();
  Effort effort{std::move(name)};
  for (const Declaration& declaration : test.content.declarations) {
    effort.outcome = checker.add_decl(declaration).outcome();
    if (effort.outcome != Outcome::accept) break;
  }
  effort.work = checker.steps() - steps_before;
  std::uint64_t most = 0;
  const std::vector<Counter> after = checker.counters();
  for (std::size_t rule = 0; rule < after.size(); ++rule) {
    const std::uint64_t fired = after[rule].count - before[rule].count;
    if (fired > most) effort.busiest_rule = after[rule].name;
    most = std::max(most, fired);
  }
  return effort;
}

// Of a target that does not count its work, only a time-out tells.
Effort effort_of_target(Target& target, const TargetContext& context, const TestCase& test) {
  constexpr std::uint64_t kStepsOfAMillisecond = 10'000;
  const std::chrono::milliseconds time = context.settings.suspect_time;
  const Response response = ask(target, context.exporter, test.content.declarations, time);
  Effort effort{target.name(), Outcome::decline, response.work.value_or(0)};
  if (response.reply == Reply::accept) effort.outcome = Outcome::accept;
  if (response.reply == Reply::reject || response.reply == Reply::crash) {
    effort.outcome = Outcome::reject;
  }
  if (response.reply == Reply::time_out) {
    effort.work = kStepsOfAMillisecond * static_cast<std::uint64_t>(time.count());
  }
  return effort;
}

bool is_cliff(const Effort& dear, const Effort& cheap) {
  return cheap.outcome == Outcome::accept && cheap.work > 0 && dear.outcome != Outcome::reject &&
         dear.work >= std::max(kCostRatio * cheap.work, kLeastCostlyWork);
}

NamedAnswer answer_of(const Effort& effort) {
  const bool has_ended = effort.outcome == Outcome::accept;
  return {effort.checker,
          {{has_ended ? Reason::none : Reason::step_budget,
            (has_ended ? "in " : "stopped after ") + counted(effort.work, "unit") + " of work"}}};
}

// What our kernel mostly does on a case tells one kind of computation from another.
TestResult cliff(const Effort& dear, const Effort& cheap, std::string_view reason,
                 const Effort& ours, const TestCase& test) {
  return {.violation = Violation{{FindingClass::costly, std::string(reason), ours.busiest_rule},
                                 test.content.declarations.size() - 1,
                                 {answer_of(dear), answer_of(cheap)}}};
}

}  // namespace

std::optional<TestResult> judge_own_cost(Comparer& comparer, const TestCase& test) {
  const Effort ours = effort_of("kernel", comparer.kernel(), test);
  if (ours.outcome == Outcome::reject) return std::nullopt;
  if (ours.work >= kLeastCostlyWork) {
    const Varied brief(comparer.spec(), [&](translate::SpecOptions& options) {
      options.max_steps = ours.work / kCostRatio;
    });
    const Effort spec = effort_of("spec", comparer.spec(), test);
    if (is_cliff(ours, spec)) return cliff(ours, spec, kMoreThanTheSpec, ours, test);
  }
  return TestResult{.undecided = ours.outcome != Outcome::accept};
}

std::optional<TestResult> judge_other_cost(const TargetContext& context, kernel::Kernel& kernel,
                                           const TestCase& test) {
  const Settings& settings = context.settings;
  const Effort theirs = effort_of_target(*settings.against, context, test);
  if (theirs.outcome == Outcome::reject) return std::nullopt;
  const Effort ours = effort_of("leantwin's kernel", kernel, test);
  if (settings.baseline) {
    Effort before = effort_of_target(*settings.baseline, context, test);
    if (before.work == 0) before.work = ours.outcome == Outcome::accept ? ours.work : 0;
    if (is_cliff(theirs, before)) return cliff(theirs, before, kMoreThanTheBaseline, ours, test);
  } else if (is_cliff(theirs, ours)) {
    return cliff(theirs, ours, kMoreThanOurKernel, ours, test);
  } else if (is_cliff(ours, theirs)) {
    return cliff(ours, theirs, kOurOwn, ours, test);
  }
  return TestResult{.undecided = theirs.outcome != Outcome::accept};
}

}  // namespace leantwin::fuzz
