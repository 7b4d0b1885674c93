// The order in which conversion tries things. It must often guess: that equal heads have equal
// arguments, that open operands evaluate to numerals, that two redexes are worth reducing. A wrong
// guess may cost exponentially more than the other way, and so may not guessing.
//
// The thorough strategy follows every guess to its end, and defines the answer. While it is deep in
// guesses, two rivals that guess otherwise get turns at the whole comparison. A rival may prove or
// refute it. If a rival only fails to prove it, that counts for nothing, and nobody else hears of
// it: reduction and inference ask through `equal`, which is always thorough.

#include <bit>
#include <utility>

#include "kernel/check/failure.h"
#include "kernel/check/machine.h"

namespace leantwin::kernel {
namespace {

struct Pace {
  std::uint64_t tick;  // in steps
  std::uint64_t
      share;  // what each rival may spend for a tick that the thorough lane spent guessing
  std::uint64_t glance;  // what the hasty rival may spend on one guess, at its first turn
};
constexpr Pace kUsualPace{4096, 1024, 256};
constexpr Pace kBriefPace{2, 16, 1};
// The turns come at this tick, and then each time that the count has doubled.
constexpr std::uint64_t kFirstTurn = 4;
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

  std::uint64_t ticks = 0;  // that came within a guess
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
  budget_.call_every(pace_of(options_).tick, [this] { tick(); });
}

// The observer's own work is no part of a race.
void Machine::report(Claim::Kind kind, Value subject, Value answer) {
  const InLane lane(*this, {});
  observer_(kind, subject, answer);
}

bool Machine::equal_distinct(Value left, Value right) {
  if (lane_.race != nullptr) return relate_distinct(left, right) == Answer::same;
  Race race{left, right};
  const InLane lane(*this, {Strategy::thorough, &race});
  const Budget::Place start = budget_.place();
  for (;; lane_.open_guesses = 0) {
    try {
      return relate_distinct(left, right) == Answer::same;
    } catch (const Race::Overtaken& rival) {
      budget_.return_to(start);
      if (rival.answer != Answer::apart) return rival.answer == Answer::same;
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
void Machine::tick() {
  Race* race = lane_.race;
  if (race == nullptr || lane_.open_guesses == 0) return;
  if (++race->ticks < kFirstTurn || !std::has_single_bit(race->ticks)) return;
  const Pace& pace = pace_of(options_);
  // As the square root of the turn, so that the hasty rival gets both more guesses and longer ones.
  const std::uint64_t glance = pace.glance << std::countr_zero(race->ticks / kFirstTurn) / 2;
  bool has_ended = false;
  for (const Strategy strategy : {Strategy::as_lean, Strategy::hasty}) {
    const std::optional<Answer> answer =
        run_rival(*race, {.strategy = strategy, .glance = glance}, race->ticks * pace.share);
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
  if (lane_.strategy == Strategy::hasty)
    return budget_.attempt(lane_.glance, backwards) == Answer::same;
  if (lane_.strategy == Strategy::as_lean) {
    return in_lean == InLean::tried ? backwards() == Answer::same : are_spelled_alike(left, right);
  }
  return guess([&] { return compare_arguments(left, right); }) == Answer::same;
}

// The next step of arithmetic on open operands. Lean evaluates those only on request (D14).
Value Machine::guess_by_folding(Value value) {
  if (lane_.strategy == Strategy::as_lean && !is_eager_) return unfold_definition(value);
  return guess([&] { return unfold(value); });
}

}  // namespace leantwin::kernel
