#pragma once

#include <span>

#include "fuzz/generators/catalogue.h"
#include "kernel/term/declaration.h"

namespace leantwin::fuzz::gen {

bool has_node(const Declaration& declaration, bool (*test)(Expr));

// The features that can be read off the syntax, however it came about.
FeatureSet features_shown(std::span<const Declaration> declarations);

}  // namespace leantwin::fuzz::gen
