#pragma once

#include <deque>

#include "kernel/term/source.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

struct LinkedDeclaration {
  Declaration declaration;
  Origin origin;
  bool is_trusted;
  bool is_another_proof;  // of an earlier theorem, whose name it has
};

// Lean's environment keeps the last proof of a theorem that several modules prove. That proof takes
// the place of the first, and what it needs moves ahead of it.
std::deque<LinkedDeclaration> with_last_proofs(TermStore& terms,
                                               const std::deque<LinkedDeclaration>& linked);

}  // namespace leantwin::io::olean
