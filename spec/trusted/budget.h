// Limits on the work for one declaration. They count events, never time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "spec/trusted/failure.h"

namespace leantwin::spec {

struct Limits {
  std::uint64_t steps = 50'000'000;
  std::uint32_t depth = 1'000;
  std::size_t numeral_bytes = std::size_t{1} << 20U;
  std::size_t memory_bytes = std::size_t{1} << 30U;
};

class Budget {
 public:
  // Every function that recurses on a term holds one.
  class Frame {
   public:
    explicit Frame(Budget& budget) : budget_(budget) {
      if (budget.depth_ >= budget.limits_.depth) exhausted(FailureKind::depth_limit);
      ++budget.depth_;
    }
    ~Frame() { --budget_.depth_; }
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;

   private:
    Budget& budget_;
  };

  void restart(Limits limits) {
    limits_ = limits;
    steps_ = 0;
  }
  void spend(std::uint64_t steps = 1) {
    steps_ += steps;
    if (steps_ > limits_.steps) exhausted(FailureKind::step_budget);
  }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  void allow_numeral(std::size_t bytes) const {
    if (bytes > limits_.numeral_bytes) exhausted(FailureKind::numeral_limit);
  }

  // Accounts for one more entry in a table, with its share of the empty slots.
  void hold_entry() {
    held_ += kEntryBytes;
    if (held_ > limits_.memory_bytes) exhausted(FailureKind::memory_limit);
  }
  void release_entries() { held_ = 0; }
  [[nodiscard]] std::size_t held_bytes() const { return held_; }

 private:
  static constexpr std::size_t kEntryBytes = 96;

  [[noreturn, gnu::cold, gnu::noinline]] static void exhausted(FailureKind kind) {
    throw Failure{kind};
  }

  Limits limits_;
  std::uint64_t steps_ = 0;
  std::uint32_t depth_ = 0;
  std::size_t held_ = 0;
};

}  // namespace leantwin::spec
