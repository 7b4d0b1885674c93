#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "kernel/check/options.h"
#include "kernel/term/stack.h"

namespace leantwin::kernel {

// Counts the steps and the depth of one declaration, and declines it past a limit.
class Budget {
 public:
  explicit Budget(const Options& options) : options_(options) {}

  void start();
  // Once `flag` is set, the declaration in hand is given up: nobody waits for its verdict.
  void watch(const std::atomic<bool>& flag) { cancelled_ = &flag; }
  // `tick` is called from within `spend`, with the number of periods that have passed.
  using Tick = std::function<void(std::uint64_t periods)>;
  void call_every(std::uint64_t period, Tick tick) {
    period_ = period;
    tick_ = std::move(tick);
  }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::uint64_t total_steps() const { return earlier_steps_ + steps_; }
  void spend(std::uint64_t steps = 1) {
    steps_ += steps;
    if (steps_ > next_review_) [[unlikely]]
      review();
  }

  // One step, one level deeper.
  template <class Body>
  auto descend(Body&& body) {
    spend();
    check_depth(++depth_);
    const auto result = deep(body);
    --depth_;
    return result;
  }
  void check_depth(std::size_t depth) const {
    if (depth > options_.max_depth) [[unlikely]]
      too_deep();
  }

  // Whoever catches an exception and goes on must return to the place that it had before.
  struct Place {
    std::uint32_t depth;
    std::uint64_t deadline;
  };
  [[nodiscard]] Place place() const { return {depth_, deadline_}; }
  void return_to(Place place) {
    depth_ = place.depth;
    set_deadline(place.deadline);
  }

  // The answer of `body`, if it has one within `steps`. An exception interrupts it, so no work that
  // it leaves unfinished gives an answer, or records one.
  template <class Body>
  auto attempt(std::uint64_t steps, Body&& body) {
    const Place outer = place();
    set_deadline(std::min(outer.deadline, steps_ + steps));
    std::optional<decltype(body())> answer;
    try {
      answer = body();
    } catch (const Interrupt&) {
      answer.reset();
    }
    return_to(outer);
    spend(0);
    return answer;
  }

  // Runs `body` without counting its steps, and outside any attempt.
  template <class Body>
  void aside(Body&& body) {
    const std::uint64_t steps = steps_;
    const Place outer = place();
    set_deadline(UINT64_MAX);
    body();
    steps_ = steps;
    return_to(outer);
  }

 private:
  struct Interrupt {};

  void set_deadline(std::uint64_t deadline) {
    deadline_ = deadline;
    next_review_ = std::min(deadline, next_tick_);
  }
  void schedule_tick();
  void review();
  [[noreturn]] static void too_deep();

  const Options& options_;
  const std::atomic<bool>* cancelled_ = nullptr;
  Tick tick_;
  std::uint64_t period_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t earlier_steps_ = 0;  // of other declarations
  std::uint64_t deadline_ = 0;       // of the innermost attempt
  std::uint64_t next_tick_ = 0;
  std::uint64_t next_review_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace leantwin::kernel
