// An exploit of some other kernel, reduced with nobody to ask. Our checkers see its fault, but not
// why that kernel misses it. Where that hangs on how proofs compute, it may hang on anything: the
// order of unfolding, the history of a cache, even a hash. So only what no kernel looks at may go.
#pragma once

#include <span>
#include <vector>

#include "fuzz/reduce/reduce.h"

namespace leantwin::fuzz {

// Whether a type or a definition among them gets data out of a proof.
bool computes_on_proofs(TermStore& terms, std::span<const Declaration> declarations);

// What the last needs, with opaques and the theorems that cannot compute turned into axioms.
std::vector<Declaration> with_trick_kept(TermStore& terms, const std::vector<Declaration>& start,
                                         std::span<const Declaration> prelude,
                                         const Predicate& holds);

}  // namespace leantwin::fuzz
