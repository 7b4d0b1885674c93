// Each pass tries edits of one kind all over the best version so far.
#pragma once

#include "fuzz/reduce/passes/typing.h"
#include "fuzz/reduce/reduction.h"

namespace leantwin::fuzz {

// declaration_passes.cpp: whole declarations and their records.
void drop_declarations(Reduction& reduction);
void make_axioms(Reduction& reduction);
void drop_stated_records(Reduction& reduction);
void substitute_constants(Reduction& reduction);

// signature_passes.cpp: a part of a signature, together with the matching part of each use.
void drop_constructors(Reduction& reduction);
void drop_binders(Reduction& reduction);
void drop_level_params(Reduction& reduction);

// term_pass.cpp: the subterms of the declaration at `position`. `typing` may be null.
void shrink_terms(Reduction& reduction, std::size_t position, Typing* typing);

}  // namespace leantwin::fuzz
