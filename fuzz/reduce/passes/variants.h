#pragma once

#include <vector>

#include "fuzz/reduce/reduction.h"

namespace leantwin::fuzz {

// Terms that could stand where `term` does, made from its syntax alone. Most are lighter.
std::vector<Expr> syntactic_variants(Reduction& reduction, Expr term);

}  // namespace leantwin::fuzz
