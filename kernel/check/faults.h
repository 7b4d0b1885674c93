// Seeded faults: small versions of real bugs, to measure what the tester catches. They exist only
// where LEANTWIN_FAULTS is defined, and there the environment variable LEANTWIN_FAULT names the one
// that is on. A reader of the kernel may take SEEDED(…) for `false`, and skip each SEED(…).
#pragma once

#ifdef LEANTWIN_FAULTS

// clang-format off
#define LEANTWIN_FAULT_LIST(X) \
  X(l01_imax_loses_offset, "the normal form of a level loses the successors on top of an imax") \
  X(l02_same_base_at_most, "the order of levels ignores the offsets over identical bases") \
  X(l03_imax_of_param_is_max, "an imax with a parameter on its right is taken for a max") \
  X(l04_params_zero_or_one, "levels are compared with each parameter at 0 and 1 only") \
  X(l05_constants_reversed, "the order of levels compares constant parts the wrong way round") \
  X(l06_literal_prop_guard, "the projection guard knows Prop only when it is written as level 0") \
  X(l07_literal_prop_inductive, "only a type written in Sort 0 is impredicative") \
  X(l08_no_normal_form, "levels that differ after simplification are called different") \
  X(l10_param_never_zero, "a level that may be zero earns large elimination") \
  X(l12_monomorphic_arity, "a constant with no level parameters may be given levels") \
  X(l13_no_params_no_test, "an undeclared level passes where no parameter is declared") \
  X(l14_undeclared_under_max, "an undeclared level passes on the right of a max or imax") \
  X(l15_closure_levels, "closures over one body are equal whatever their level substitutions") \
  X(l15_constant_levels, "the levels of two constants are not compared") \
  X(b01_range_overflow, "a loose range past 2^20 wraps, so that an open value looks closed") \
  X(b03_opaque_free_variable, "an opaque's value may be a free variable") \
  X(b11_index_saturates, "an index past the 64 that a mask tracks reads the last tracked variable") \
  X(b13_far_variables_dropped, "closures over more than 64 variables are equal whatever they capture") \
  X(i01_let_value_lost, "a let's value is lost where its stated type is not the inferred one") \
  X(i02_unreduced_sort_guard, "the projection guard does not reduce the sort of the structure") \
  X(i04_subject_unchecked, "a projection's subject is not checked") \
  X(i05_binder_unchecked, "a function's binder type is not checked") \
  X(i06_open_term_cache, "a body that was checked under one binder passes under any other") \
  X(i07_type_of_body_is_body, "a function's type equals the Pi with the function's own body") \
  X(d11_let_value_unchecked, "a let's value is not held against its type") \
  X(e03_stuck_recursors_by_hash, "two stuck recursors with one head and last argument are equal") \
  X(e04_depth_restarts_in_k, "conversion inside K-like reduction opens binders at depth zero") \
  X(e05_variable_skips_irrelevance, "two applications of one variable are compared by their arguments alone") \
  X(e06_failure_of_arguments_final, "a difference in the arguments of a definition is taken as final") \
  X(e07_domains_ignored, "binders are compared without their domains") \
  X(e08_partial_constructor, "a partly applied constructor equals anything of its type") \
  X(e12_fuel_is_rejection, "a reduction of some hundreds of steps is a rejection") \
  X(e02_maybe_prop_irrelevant, "proof irrelevance applies in a sort that is only sometimes Prop") \
  X(e01_k_ignores_indices, "K-like reduction does not compare the indices") \
  X(d06_opaque_unfolds, "an opaque constant unfolds") \
  X(p01_eta_on_existential, "a proof of a structure with data fields is eta-expanded as a major premise") \
  X(p02_no_prop_guard, "data is projected out of a proof") \
  X(p03_earlier_data_field, "a proof is projected after a data field on which others depend") \
  X(p04_parameters_hide_prop, "the projection guard misses a Prop that has parameters") \
  X(p05_first_constructor, "a type with several constructors has projections") \
  X(p06_structure_name_ignored, "a projection's structure name is not held against the subject's type") \
  X(p07_field_ignored, "stuck projections of different fields are compared by their subjects") \
  X(p08_field_narrowed, "a field index is cut to 16 bits") \
  X(p10_wrapper_is_unit, "a structure of one field passes for a unit type") \
  X(p11_no_eta_for_auxiliary, "a nested type's recursor does not eta-expand its major premise") \
  X(p12_recursive_eta, "a recursive structure has eta") \
  X(p12_last_field_skipped, "structure eta does not compare the last field") \
  X(x01_remainder_cut, "the remainder of a big number is cut to 32 bits") \
  X(x02_base_not_numeral, "the base of a power is read as a numeral without a test") \
  X(x03_carry_lost, "a sum of two words loses its carry") \
  X(x04_zero_to_zero, "zero to the power zero is zero") \
  X(x06_shift_in_word, "the amount of a right shift is taken modulo the word size") \
  X(x07_string_by_bytes, "a string literal is expanded by bytes") \
  X(x08_string_major_stuck, "a recursor does not expand a string literal") \
  X(x10_arithmetic_by_name, "arithmetic is accelerated by name alone") \
  X(x11_any_nat, "a literal has whatever type is called Nat") \
  X(x12_any_string, "a string literal has whatever type is called String") \
  X(n01_nested_params_unchecked, "a constructor is typed only after its nested occurrences are replaced") \
  X(n02_parameters_not_uniform, "an occurrence may have other parameters than the block's") \
  X(n03_reserved_names, "a block may use the names that Lean keeps for nested types") \
  X(n05_auxiliary_name_taken, "an auxiliary recursor may find its name taken") \
  X(n06_nested_rule_fields, "a nested block's rules may state any count of fields") \
  X(n07_block_in_index, "the block may occur in an index") \
  X(n08_negative_occurrence, "the block may occur to the left of an arrow") \
  X(n09_occurrence_levels, "an occurrence may have other levels than the block's") \
  X(n10_annotation_by_name, "an annotation is dropped by name, whatever it unfolds to") \
  X(n11_rules_against_themselves, "stated rules are compared with themselves") \
  X(n12_fieldless_rule, "any rule passes for a constructor without fields") \
  X(n13_rule_head_only, "only the head of a rule's body is looked at") \
  X(n14_stated_term_untyped, "a stated recursor is compared without being typed") \
  X(n15_recursor_type_believed, "a recursor's stated type is not compared") \
  X(n16_k_believed, "the stated K flag is believed") \
  X(n17_large_elim_two_constructors, "a Prop with several constructors may eliminate into data") \
  X(n17_large_elim_data_field, "a Prop with a data field may eliminate into data") \
  X(n18_orphan_recursor, "a recursor that belongs to no type passes") \
  X(n18_orphan_constructor, "a constructor that no type lists passes") \
  X(n19_all_believed, "a type's list of its mutual block is not compared") \
  X(n20_only_the_sum, "only the sum of motives and minor premises is compared") \
  X(n21_constructor_index_ignored, "a constructor's stated index is not compared") \
  X(n25_header_not_reduced, "a type's sort is not found behind a definition") \
  X(d07_field_universe_imax, "a field's level is tested with imax, so a type that may be Prop holds anything") \
  X(d09_nested_sort, "a nested container may lie in another sort") \
  X(d20_flag_granted, "a feature flag that the type does not allow is believed") \
  X(q01_quotient_overwrites, "a quotient record may take a name that is taken") \
  X(q02_axiom_computes, "an axiom called Quot.lift computes") \
  X(q04_any_quot, "the package is built over any constants of its names") \
  X(q06_quot_type_believed, "a quotient record's type is believed") \
  X(q07_any_eq, "the package is built over any type called Eq") \
  X(q09_whole_package, "Quot.ind is refused where Quot.lift is left out") \
  X(s01_partial_is_safe, "a partial definition may be used as a safe one") \
  X(s02_unsafe_axiom_is_safe, "an unsafe axiom loses its mark") \
  X(s03_mixed_level_params, "a block's members may differ in their level parameters") \
  X(s06_sees_itself, "a definition is visible while it is checked") \
  X(s07_theorem_of_any_type, "a theorem need not state a proposition") \
  X(f01_name_repeated, "a definition may take a name that is taken") \
  X(f02_level_param_repeated, "a level parameter may be declared twice") \
  X(f05_unused_level_param, "a level parameter that is not used is refused")
// clang-format on

#include "kernel/check/fault_helpers.h"

#define SEEDED(name) (::leantwin::kernel::faults::active == ::leantwin::kernel::faults::Fault::name)
#define SEED(name, ...) \
  if (SEEDED(name)) {   \
    __VA_ARGS__;        \
  }                     \
  static_assert(true)

#else

#define SEEDED(name) false
#define SEED(name, ...) static_assert(true)

#endif
