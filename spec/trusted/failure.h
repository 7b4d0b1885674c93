// The handles of the spec, and the one exception by which it refuses or gives up.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace leantwin::spec {

// Terms are interned, so handles are equal exactly when the terms are. See terms.h.
enum class VLevel : std::uint32_t {};
enum class VLevels : std::uint32_t { empty };
enum class VExpr : std::uint32_t { none };
enum class VTypes : std::uint32_t { empty };  // the types of a context, unchecked

// The name of a constant. The client numbers its names from `first_free`.
enum class Symbol : std::uint32_t { none, numeral, first_free };

enum class FailureKind : std::uint8_t {
  duplicate_name,
  undeclared_level,
  loose_variable,
  unknown_constant,
  level_count,
  not_a_type,
  not_a_function,
  argument_mismatch,
  let_mismatch,
  value_mismatch,
  bad_literal,
  bad_projection,
  projection_from_prop,
  bad_block,
  bad_inductive_type,
  constructor_params,
  constructor_result,
  field_universe,
  non_positive,
  invalid_occurrence,
  bad_quotient,

  // These say nothing about the input.
  step_budget,
  depth_limit,
  memory_limit,
  numeral_limit,
  no_derivation,
};

constexpr bool gives_up(FailureKind kind) {
  return kind >= FailureKind::step_budget;
}

constexpr bool is_limit(FailureKind kind) {
  return gives_up(kind) && kind != FailureKind::no_derivation;
}

struct Difference {
  VTypes context{};
  VExpr expected{};
  VExpr found{};
};

struct Failure {
  FailureKind kind;
  std::string_view rule{};
  std::string_view premise{};
  Symbol constant{};
  VTypes context{};  // of the three terms
  VExpr subject{};
  VExpr expected{};
  VExpr found{};
  Difference difference{};  // within those two, while the rules record their steps
};

// A rule was applied to premises that do not fit it: a bug in the caller, whatever the input.
class Misuse : public std::logic_error {
 public:
  Misuse() : logic_error("a rule of the spec was applied to premises that do not fit it") {}
};

inline void require(bool condition) {
  if (!condition) [[unlikely]]
    throw Misuse();
}

}  // namespace leantwin::spec
