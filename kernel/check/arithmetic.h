// The accelerated operations on literals.
#pragma once

#include <cstddef>

#include "kernel/check/budget.h"
#include "kernel/check/constant.h"
#include "kernel/check/values/evaluator.h"

namespace leantwin::kernel {

inline bool is_comparison(Role operation) {
  return operation == Role::beq || operation == Role::ble;
}

// For beq and ble.
bool compare_literals(Role operation, const Node& left, const Node& right);

// For the others. Declines a result past `max_bytes`, and spends steps in proportion to the work.
Value compute(Role operation, const Node& left, const Node& right, Evaluator& evaluator,
              Budget& budget, std::size_t max_bytes);

}  // namespace leantwin::kernel
