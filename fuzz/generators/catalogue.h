// What a case may contain. docs/generators.md describes each entry.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace leantwin::fuzz {

// Each case switches on a random few.
enum class Feature : std::uint8_t {
  polymorphism,
  level_spellings,
  beta,
  lets,
  definitions,
  recursors,
  projections,
  function_eta,
  structure_eta,
  unit_eta,
  proof_irrelevance,
  k_reduction,
  quotients,
  numerals,
  strings,
  inductives,
  indices,
  mutual,
  nested,
  reflexive,
  redex_fields,
  stated_records,
  many_binders,
  repetition,
  // These twist a finished case.
  disguises,
  costs,
  history,
  conversion_edges,
  // Lean's versions and other checkers differ on the rest.
  level_laws,           // equalities that need a complete comparison of levels (D01)
  extended_eta,         // for a proof as major premise, or a partly applied constructor (D04)
  sometimes_prop,       // types that are propositions at some levels only (D07)
  erased_occurrences,   // a type in its own constructor, where reduction removes it (D08)
  converted_recursors,  // stated recursors that are the derived ones only up to conversion (D12)
  feature_flags,        // of format 3.2 (D20)
  metadata,             // (F06)
  unsafe_declarations,  // (D18)
  resource_limits,      // computations that a checker may decline (D15, D17, D19)
  hostile_names,        // a name that kernels trust, with another meaning (X10)
  last = hostile_names,
};

// The one thing that is wrong in a near miss.
enum class Fault : std::uint8_t {
  // Levels
  level_mismatch,
  level_instance,
  level_count,
  undeclared_level,
  duplicate_level_param,
  // Binders and machine widths
  loose_variable,
  edge_index,
  free_variable,
  metavariable,
  wrong_variable,
  // Inference
  wrong_type,
  hidden_junk,
  shared_body,
  binder_kind,
  stuck_sort,
  // Conversion
  different_subterm,
  different_argument,
  illegal_k,
  illegal_eta,
  illegal_irrelevance,
  illegal_unfolding,
  intransitive,
  // Projections
  projection_index,
  projection_name,
  projection_of_sum,
  projection_from_prop,
  // Literals and primitives
  wrong_numeral,
  open_arithmetic,
  wrong_string,
  redefined_primitive,
  redefined_literal_type,
  hostile_environment,
  impostor,
  // Inductive types
  block_header,
  constructor_params,
  constructor_result,
  constructor_list,
  field_universe,
  non_positive,
  invalid_occurrence,
  occurrence_arguments,
  occurrence_in_index,
  nested_junk,
  reserved_name,
  redefined_annotation,
  large_elimination,
  forged_record,
  forged_recursor_record,
  forged_recursor_type,
  forged_rule,
  recursor_list,
  forged_flag,
  disabled_feature,
  // Quotients
  forged_quotient,
  quotient_impostor,
  quotient_equality,
  // Declarations
  duplicate_name,
  unknown_constant,
  declaration_order,
  unsafe_use,
  theorem_not_prop,
  // A blind change to the syntax
  mutation,
  last = mutation,
};

// A set of the values of Feature or Fault.
template <class Kind>
class KindSet {
 public:
  static constexpr std::size_t kKinds = static_cast<std::size_t>(Kind::last) + 1;

  static KindSet all() {
    KindSet result;
    result.bits_.set();
    return result;
  }

  [[nodiscard]] bool contains(Kind kind) const { return bits_[static_cast<std::size_t>(kind)]; }
  [[nodiscard]] bool includes(KindSet other) const { return (other.bits_ & ~bits_).none(); }
  [[nodiscard]] bool empty() const { return bits_.none(); }
  void insert(Kind kind) { bits_[static_cast<std::size_t>(kind)] = true; }
  void erase(Kind kind) { bits_[static_cast<std::size_t>(kind)] = false; }
  bool operator==(const KindSet&) const = default;

  [[nodiscard]] std::vector<Kind> items() const {
    std::vector<Kind> result;
    for (std::size_t index = 0; index < kKinds; ++index) {
      if (bits_[index]) result.push_back(static_cast<Kind>(index));
    }
    return result;
  }

 private:
  std::bitset<kKinds> bits_;
};

using FeatureSet = KindSet<Feature>;
using FaultSet = KindSet<Fault>;

// Those on which Lean's kernels should all agree.
FeatureSet portable_features();

std::string_view to_string(Feature feature);  // as "proof-irrelevance"
std::string_view to_string(Fault fault);
std::optional<Feature> parse_feature(std::string_view name);
std::optional<Fault> parse_fault(std::string_view name);

}  // namespace leantwin::fuzz
