// The proofs on which a gate opens or stays shut.
#pragma once

#include "fuzz/generators/twists/edges.h"

namespace leantwin::fuzz::gen {

// Two proofs of one proposition, as far as the theory can tell.
struct Keys {
  Expr opening{};   // it may be a variable
  Expr sticking{};  // it may be null
};

// Those of the chain itself, or proofs of equations between its links.
Keys equal_keys(Draft& draft, const Chain& chain);

// A variable that proves an equation for each number. To compare its sides, a kernel must go
// through the neighbours in the chain and then ask for the ends. One of these questions comes up
// only on the way to another, about two calls whose hashes may collide, which a cache could answer
// first.
Keys remembering_key(Draft& draft, const Chain& chain);

}  // namespace leantwin::fuzz::gen
