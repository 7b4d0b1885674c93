#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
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

  // The answer of `body`, if it has one within `steps`. What it learns on the way stays cached.
  template <class Body>
  std::optional<bool> attempt(std::uint64_t steps, Body&& body) {
    const std::uint32_t depth = depth_;
    const std::uint64_t outer = deadline_;
    set_deadline(std::min(outer, steps_ + steps));
    std::optional<bool> answer;
    try {
      answer = body();
    } catch (const Interrupt&) {
      depth_ = depth;
    }
    set_deadline(outer);
    spend(0);
    return answer;
  }

  // Runs `body` without counting its steps, and outside any attempt.
  template <class Body>
  void aside(Body&& body) {
    const std::uint64_t steps = steps_;
    const std::uint64_t deadline = deadline_;
    set_deadline(UINT64_MAX);
    body();
    steps_ = steps;
    set_deadline(deadline);
  }

 private:
  struct Interrupt {};

  void set_deadline(std::uint64_t deadline) {
    deadline_ = deadline;
    next_review_ = std::min(deadline, next_poll_);
  }
  void review();
  [[noreturn]] static void too_deep();

  const Options& options_;
  const std::atomic<bool>* cancelled_ = nullptr;
  std::uint64_t steps_ = 0;
  std::uint64_t deadline_ = 0;  // of the innermost attempt
  std::uint64_t next_poll_ = 0;
  std::uint64_t next_review_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace leantwin::kernel
