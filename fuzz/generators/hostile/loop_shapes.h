// The prelude defines division, `gcd` and the bitwise operations by plain loops on fuel. Lean does
// it in other ways, which differ between its versions, and checkers must recognise each.
#pragma once

#include <vector>

#include "fuzz/generators/model/arithmetic.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz::gen {

struct LoopShape {
  Operation operation;
  std::vector<Declaration> declarations;  // on top of the prelude; the last defines the operation
};

std::vector<LoopShape> loop_shapes(TermStore& terms);

}  // namespace leantwin::fuzz::gen
