// The order in which conversion tries things. It must often guess: that equal heads have equal
// arguments, that open operands evaluate to numerals, that two redexes are worth reducing. A wrong
// guess may cost exponentially more than the other way, and so may not guessing.
//
// The thorough strategy follows every guess to its end, and defines the answer. While it is deep in
// guesses, two rivals that guess otherwise get turns at the whole comparison. A rival may prove or
// refute it. If a rival only fails to prove it, that counts for nothing, and nobody else hears of
// it: reduction and inference ask through `equal`, which is always thorough.

#include <algorithm>
#include <utility>

#include "kernel/check/failure.h"
#include "kernel/check/machine.h"

namespace leantwin::kernel {
namespace {

struct Pace {
  std::uint64_t tick;        // in steps
  std::uint64_t first_turn;  // in ticks of guessing; the next comes when they have doubled
  std::uint64_t share;       // the steps that each rival may spend for one such tick
  std::uint64_t least_turn;  // in steps
  std::uint64_t glance;      // what the hasty rival may spend on one guess, at its first turn
};
constexpr Pace kUsualPace{256, 64, 64, 1024, 256};
constexpr Pace kBriefPace{2, 4, 16, 0, 1};
constexpr std::uint64_t kNoLimit = UINT64_MAX / 2;

const Pace& pace_of(const Options& options) {
  return options.guess_briefly ? kBriefPace : kUsualPace;
}

}  // namespace

struct Machine::Race {
  // Unwinds the thorough lane.
  struct Overtaken {
    Answer answer;
  };
  Value left;
  Value right;
  std::uint64_t next_turn;  // in ticks
  std::uint64_t ticks = 0;  // that came within a guess
  std::uint32_t turns = 0;
};

class Machine::InLane {
 public:
  InLane(Machine& machine, Lane lane)
      : machine_(machine), outer_(std::exchange(machine.lane_, lane)) {}
  ~InLane() { machine_.lane_ = outer_; }
  InLane(const InLane&) = delete;
  InLane& operator=(const InLane&) = delete;

 private:
  Machine& machine_;
  Lane outer_;
};

void Machine::set_pace() {
  budget_.call_every(pace_of(options_).tick, [this](std::uint64_t ticks) { tick(ticks); });
}

// The observer's own work is no part of a race.
void Machine::report(Claim::Kind kind, Value subject, Value answer) {
  const InLane lane(*this, {});
  observer_(kind, subject, answer);
}

bool Machine::equal_distinct(Value left, Value right) {
  if (lane_.race != nullptr) return relate_distinct(left, right) == Answer::same;
  // A declaration that needs a rival once tends to need it again, so each win brings its turn
  // nearer.
  Race race{left, right, pace_of(options_).first_turn >> std::min(2 * rivals_wins_, 63U)};
  const InLane lane(*this, {Strategy::thorough, &race});
  const Budget::Place start = budget_.place();
  for (;; lane_.open_guesses = 0) {
    try {
      return relate_distinct(left, right) == Answer::same;
    } catch (const Race::Overtaken& rival) {
      budget_.return_to(start);
      if (rival.answer != Answer::apart) {
        ++rivals_wins_;
        return rival.answer == Answer::same;
      }
      // It starts again, because the rival may have proved the part that held it up.
    } catch (const Failure&) {
      // A guess may run into a limit that Lean never comes near.
      if (lane_.open_guesses == 0) throw;
      budget_.return_to(start);
      const std::optional<Answer> answer = run_rival(race, {Strategy::as_lean}, kNoLimit);
      if (answer != Answer::same && answer != Answer::refuted) throw;
      return answer == Answer::same;
    }
  }
}

// The thorough lane is only paused, and goes on where it was unless a rival gets to the end.
void Machine::tick(std::uint64_t ticks) {
  Race* race = lane_.race;
  if (race == nullptr || lane_.open_guesses == 0) return;
  race->ticks += ticks;
  if (race->ticks < race->next_turn) return;
  race->next_turn = 2 * race->ticks;
  const Pace& pace = pace_of(options_);
  const std::uint64_t steps = std::max(race->ticks * pace.share, pace.least_turn);
  // As the square root of the turn, so that the hasty rival gets both more guesses and longer ones.
  const std::uint64_t glance = pace.glance << race->turns++ / 2;
  bool has_ended = false;
  for (const Strategy strategy : {Strategy::as_lean, Strategy::hasty}) {
    const std::optional<Answer> answer =
        run_rival(*race, {.strategy = strategy, .glance = glance}, steps);
    if (answer && answer != Answer::apart) throw Race::Overtaken{*answer};
    has_ended = has_ended || answer;
  }
  if (has_ended) throw Race::Overtaken{Answer::apart};
}

// Nothing if it does not get to the end.
std::optional<Machine::Answer> Machine::run_rival(const Race& race, Lane lane,
                                                  std::uint64_t steps) {
  const InLane in_lane(*this, lane);
  const Budget::Place start = budget_.place();
  unjoined_.clear();
  try {
    return budget_.attempt(steps, [&] { return relate_distinct(race.left, race.right); });
  } catch (const Failure&) {
    budget_.return_to(start);
    return std::nullopt;
  }
}

// Whether the arguments are found equal, where unfolding may join the applications anyway.
bool Machine::guess_arguments(Values left, Values right, InLean in_lean) {
  const auto backwards = [&] { return compare_arguments(left, right, Order::last_to_first); };
  if (lane_.strategy == Strategy::hasty) {
    // A wrong guess within this one must not use up all its steps.
    const std::uint64_t glance = lane_.glance;
    const InLane within(*this, {.strategy = Strategy::hasty, .glance = glance - glance / 4});
    return budget_.attempt(glance, backwards) == Answer::same;
  }
  if (lane_.strategy == Strategy::as_lean) {
    return in_lean == InLean::tried ? backwards() == Answer::same : are_spelled_alike(left, right);
  }
  return guess([&] { return compare_arguments(left, right); }) == Answer::same;
}

// The next step of arithmetic that is compared with `other`. Unless it is asked to, Lean evaluates
// the operands only where both sides are closed (D14).
Value Machine::guess_by_folding(Value operation, Value other) {
  const auto fold = [&] { return unfold(operation); };
  const bool is_closed = are_closed(operation, other);
  if (is_closed && !is_successor(other)) return fold();
  if (lane_.strategy == Strategy::hasty) {
    const std::optional<Value> folded = budget_.attempt(lane_.glance, fold);
    return folded ? *folded : unfold_definition(operation);
  }
  if (lane_.strategy == Strategy::as_lean && !is_closed && !is_eager_) {
    return unfold_definition(operation);
  }
  return guess(fold);
}

}  // namespace leantwin::kernel
