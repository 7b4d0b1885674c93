// Two ways to be rid of a case's axioms.
#pragma once

#include <cstddef>
#include <span>

#include "fuzz/escalate/workbench.h"

namespace leantwin::fuzz::escalate {

// Gives a sampled value to each axiom that something other than the last definition needs. One
// that has no value, such as `∀ α, α`, is replaced by a value at each use. Throws NoWay.
Declarations with_axioms_defined(Workbench& bench, Declarations declarations, std::size_t sample);

// `lemma` with the axioms of `before` that it mentions turned into its first variables. They then
// stay as stuck as they were while it is checked, and can be given any value afterwards.
Definition with_axioms_bound(TermStore& terms, std::span<const Declaration> before,
                             Definition lemma);

}  // namespace leantwin::fuzz::escalate
