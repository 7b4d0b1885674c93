// From what a check throws to a verdict.
#pragma once

#include <mutex>
#include <new>

#include "kernel/check/failure.h"
#include "kernel/check/machine.h"

namespace leantwin::kernel {

// Prints the evidence, which builds terms.
Verdict explain(Machine& machine, const Failure& failure, std::span<const Name> level_params);

// Runs a check. `store_lock`, if there is one, guards the term store. A machine that failed is
// reset.
template <class Check>
Verdict verdict_of(Machine& machine, std::span<const Name> level_params, std::mutex* store_lock,
                   Check&& check) {
  Verdict verdict;
  try {
    try {
      check();
      return verdict;
    } catch (const Failure& failure) {
      machine.observe(nullptr);
      const auto guard =
          store_lock != nullptr ? std::unique_lock(*store_lock) : std::unique_lock<std::mutex>();
      verdict = explain(machine, failure, level_params);
    }
  } catch (const std::bad_alloc&) {
    verdict = {Reason::memory_limit, "memory ran out"};
  }
  machine.reset();
  return verdict;
}

}  // namespace leantwin::kernel
