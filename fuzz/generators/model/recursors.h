#pragma once

#include <cstdint>
#include <span>

#include "fuzz/generators/model/model.h"

namespace leantwin::fuzz::gen {

enum class Elimination : std::uint8_t { derived, forced_large };

// Adds the types, constructors and recursors of a valid block to the model. Returns the block with
// every redundant record filled in, as Lean would export it.
InductiveBlock learn_block(Model& model, InductiveBlock block,
                           Elimination elimination = Elimination::derived);

// Adds any valid declaration.
void learn(Model& model, const Declaration& declaration);

bool mentions_constant(Expr term, std::span<const Name> names);

}  // namespace leantwin::fuzz::gen
