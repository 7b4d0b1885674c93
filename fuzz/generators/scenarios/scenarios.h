// Each scenario adds a few valid declarations to a draft. If the planned fault is one of those
// named beside it, it makes that instead.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// conversions.cpp
void typed_definition(Draft& draft);  // theorem_not_prop
void conversion_chain(Draft& draft);  // different_subterm, wrong_variable
void evaluation(Draft& draft);        // different_subterm, wrong_variable
void elimination(Draft& draft);
void quotient_evaluation(Draft& draft);
void one_function_twice(Draft& draft);  // different_argument
void one_body_twice(Draft& draft);      // shared_body, binder_kind
void unfolding(Draft& draft);           // illegal_unfolding

// computations.cpp
void binder_maze(Draft& draft);  // different_subterm, wrong_variable
void iteration(Draft& draft);    // different_subterm
void long_iteration(Draft& draft);
void shared_tower(Draft& draft);

// side_conditions.cpp
void k_rule(Draft& draft);            // illegal_k
void eta_rule(Draft& draft);          // illegal_eta
void irrelevance_rule(Draft& draft);  // illegal_irrelevance
void projection_rule(Draft& draft);   // projection_of_sum, projection_from_prop, different_subterm
void computed_proof(Draft& draft);
void withheld_feature(Draft& draft);  // always disabled_feature

// questions.cpp
void edge_question(Draft& draft);  // intransitive
void dear_question(Draft& draft);
void lookalikes(Draft& draft);  // always different_subterm

// growth.cpp
void growing_question(Draft& draft, unsigned scale);

// universes.cpp
void level_comparison(Draft& draft);  // level_mismatch
void level_instances(Draft& draft);   // level_instance

// numbers.cpp
void arithmetic(Draft& draft);  // wrong_numeral
void every_operation(Draft& draft);
void open_arithmetic(Draft& draft);  // open_arithmetic
void discarded_operand(Draft& draft);
void string_expansion(Draft& draft);  // wrong_string
void huge_numeral(Draft& draft);      // always wrong_numeral
void native_reduction(Draft& draft);
// A literal is typed, and compared with each of its expansions.
void string_table(Draft& draft);
// Equations of one operation on small numbers.
void arithmetic_table(Draft& draft, Operation operation);

// blocks.cpp
void inductive_block(Draft& draft);  // those of block_faults.cpp
// A type with one constructor, a proposition if `level` is zero.
void structure_block(Draft& draft, std::optional<Level> level = std::nullopt);
// The same, or nearly, with fields and parameters of the plainest types.
void small_block(Draft& draft, std::optional<Level> level = std::nullopt);

}  // namespace leantwin::fuzz::gen
