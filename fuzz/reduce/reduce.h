// Shrinks declarations while a predicate holds of them.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

// It may build terms and keep them. It may rewind only what it has built itself.
using Predicate = std::function<bool(std::span<const Declaration>)>;

struct ReduceOptions {
  // What the declarations stand on. It is never changed, and never given to the predicate.
  std::span<const Declaration> prelude{};
  // Also make the edits that need types, with a kernel of the reducer's own. Switch it off where
  // the declarations crash that kernel.
  bool use_kernel = true;
  // At either limit, the smallest so far is returned. Only the first keeps the result repeatable.
  std::size_t max_tests = 200'000;
  std::optional<std::chrono::milliseconds> time{};
  // Called with each smaller version.
  std::function<void(std::span<const Declaration>)> on_progress{};
};

// `holds(declarations)` must be true. Derived records are left out of the result wherever the
// predicate allows it; Exporter::standalone writes them out again.
std::vector<Declaration> reduce(TermStore& terms, std::vector<Declaration> declarations,
                                const Predicate& holds, const ReduceOptions& options = {});

}  // namespace leantwin::fuzz
