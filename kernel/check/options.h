#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "kernel/term/claim.h"

namespace leantwin::kernel {

struct Options {
  // Limits on one declaration. Past one, it is declined.
  std::uint64_t max_steps = 4'000'000'000;
  std::uint32_t max_depth = 4'000'000;
  std::size_t max_numeral_bytes = std::size_t{128} << 20U;
  std::size_t max_memory_bytes = std::size_t{2} << 30U;  // of values, for each thread

  // Accelerate an arithmetic definition of unrecognised shape if it is right on small arguments.
  bool assume_primitives = false;
  // Check unsafe and partial declarations by Lean's relaxed rules, and do not skip them.
  bool check_unsafe = false;

  // For the fuzzer: none of these may change a verdict.
  bool caches = true;
  bool colliding_hashes = false;
  bool collect_eagerly = false;  // free dead values at every chance

  // Receives each answer that is computed while a definition, theorem or axiom is checked. The
  // claims hold in the environment before that declaration.
  std::function<void(const Claim&)> on_claim{};

  // For the fuzzer too: give up each guess at once, as happens otherwise only in long computations.
  bool guess_briefly = false;
};

}  // namespace leantwin::kernel
