#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace leantwin {

enum class Outcome : std::uint8_t { accept, reject, decline, skip };

// Why a declaration was not accepted. The codes are stable: corpus cases state them.
enum class Reason : std::uint8_t {
  none,

  // Rejections
  malformed,              // the file, not a declaration
  duplicate_name,         // a constant, stated or derived, whose name is taken
  reserved_name,          // a block that declares or mentions a name below `_nested`
  duplicate_level_param,  //
  undeclared_level,       //
  loose_variable,         // a de Bruijn index with no binder
  free_variable,          // a free variable or a metavariable
  unknown_constant,       //
  level_count,            // a constant with the wrong number of levels
  unsafe_use,             // a safe declaration that uses an unsafe or partial one
  not_a_type,             // a term that must be a type, whose own type is no sort
  not_a_function,         //
  argument_mismatch,      //
  let_mismatch,           //
  value_mismatch,         // a declaration's value does not have its stated type
  theorem_not_prop,       //
  bad_literal,            // a literal without a true `Nat` or `String` behind it
  bad_projection,         // no structure, another structure, or no such field
  projection_from_prop,   // data out of a proof
  bad_block,              // no type; members that differ in levels, parameters or sort; a
                          // constructor that is missing, or that no type lists
  bad_inductive_type,     // not the parameters, then indices, then a sort
  constructor_params,     // a constructor that does not begin with the block's parameters
  constructor_result,     // its result is not its type at those parameters and levels, or
                          // has the block in an index
  field_universe,         //
  non_positive,           // the block to the left of an arrow in a field
  invalid_occurrence,     // the block in a field in any other way that is not allowed
  bad_feature_flag,       // a flag of format 3.2 that the type does not allow
  record_mismatch,        // a redundant field of a type or constructor that is not the derived one
  recursor_mismatch,      // a stated recursor that is not a derived one
  bad_quotient,           //

  // Declines
  step_budget,
  depth_limit,
  memory_limit,
  numeral_limit,
  reduction_loop,
  native_reduction,
  unrecognised_primitive,  // the budget ran out while arithmetic was being unfolded
  stuck_on_declined,       // a mismatch that a declined constant may cause
  no_derivation,           // the spec failed to derive a premise again (D02)
  unsupported,

  // Skips
  not_safe,
  depends_on_failure,
};

std::string_view to_string(Outcome outcome);
std::string_view to_string(Reason reason);  // as "argument-mismatch"
std::optional<Reason> parse_reason(std::string_view code);
std::span<const Reason> all_reasons();  // but `none`
Outcome outcome_of(Reason reason);

// A labelled term at fault, in Lean-like notation and cut to a readable size.
struct Exhibit {
  std::string label;
  std::string text;
};

// One checker's answer on one declaration. It is plain text, and outlives the terms.
struct Verdict {
  Reason reason = Reason::none;
  std::string message{};
  std::vector<Exhibit> exhibits{};

  [[nodiscard]] Outcome outcome() const { return outcome_of(reason); }
  [[nodiscard]] bool accepted() const { return reason == Reason::none; }
};

// How often a rule or reduction fired.
struct Counter {
  std::string_view name;
  std::uint64_t count = 0;
};

}  // namespace leantwin
