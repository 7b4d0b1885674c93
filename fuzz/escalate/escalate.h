// From a wrongful acceptance to a proof of `False` that the same target accepts.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "fuzz/reduce/reduce.h"

namespace leantwin::fuzz {

// Whether the fault may also be repeated in declarations that are written for the purpose.
enum class Means : bool { own_declarations, any };

struct EscalationLimits {
  Means means = Means::any;
  // At either limit the search gives up. Only the first keeps the result repeatable.
  std::size_t max_tests = 600;
  std::optional<std::chrono::milliseconds> time{};
};

// `accepted` stands on `base`. The target accepts it and the spec does not; it is best reduced
// first. The result stands on `base` too, `target_accepts` it, and it is a closed proof as
// FalseProofs has it.
std::optional<std::vector<Declaration>> proof_of_false(TermStore& terms,
                                                       std::span<const Declaration> base,
                                                       std::span<const Declaration> accepted,
                                                       const Predicate& target_accepts,
                                                       const EscalationLimits& limits = {});

}  // namespace leantwin::fuzz
