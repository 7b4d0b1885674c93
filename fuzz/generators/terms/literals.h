#pragma once

#include <gmpxx.h>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// Small, or near a power of two at which a machine word ends, or a few random words.
mpz_class edge_number(Entropy& entropy);

// Code points at the edges of each length in UTF-8, and those that need escapes.
std::u32string some_code_points(Entropy& entropy);
Expr string_literal(TermStore& terms, std::u32string_view points);
Expr some_string(Draft& draft);

// `[Char.ofNat n, …]`
Expr character_list(Draft& draft, std::u32string_view points);

}  // namespace leantwin::fuzz::gen
