// Faults that are put into finished declarations. Each function makes the planned fault, if it is
// of its kind and finds a place.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

using TypedChange = Expr (*)(Draft&, Expr);

// `term` is closed, and has these level parameters. What `change` adds to it uses only the prelude.
// It may give null.
Expr changed_in_place(Draft& draft, Expr term, const std::vector<Name>& level_params,
                      TypedChange change);

void mark_unsafe_or_partial(Entropy& entropy, Declaration& declaration);

void spoil_syntax(Draft& draft);      // those of Editor::edit_terms
void spoil_records(Draft& draft);     // those of Editor::edit_records
void spoil_typing(Draft& draft);      // wrong_type, hidden_junk
void spoil_recursor(Draft& draft);    // forged_recursor_type, forged_rule
void replace_recursor(Draft& draft);  // recursor_list
void spoil_names(Draft& draft);       // duplicate_name
void spoil_order(Draft& draft);       // unknown_constant, declaration_order, unsafe_use
// For a case whose last declaration may fail.
void redeclare_last(Draft& draft);

// These keep a case valid.
void convert_recursor(Draft& draft);
void make_last_unsafe(Draft& draft);
void repeat_last(Draft& draft);
// An example declares nothing, so it may have a name that is taken.
void repeat_last_as_example(Draft& draft);
void mention_last(Draft& draft);
// Defines a new name for a constant, at the type that it is said to have.
void mention(Draft& draft, Signature used);

}  // namespace leantwin::fuzz::gen
