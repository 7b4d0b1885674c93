#pragma once

#include "kernel/term/declaration.h"

namespace leantwin {

// `block` with every field that an export requires. Those that were absent are read off its syntax,
// which is right unless the block is nested or a type's arity shows only after reduction.
InductiveBlock with_all_fields(InductiveBlock block);

}  // namespace leantwin
