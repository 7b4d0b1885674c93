// A kernel can give the right verdict on a case and still reduce a term of it to one that is ill
// typed. Exploits are built from such steps, so a target that tells its reducts is asked for them.
#pragma once

#include <optional>
#include <span>

#include "fuzz/oracles/oracles.h"

namespace leantwin::fuzz {

// Whether it is a safe definition whose value may reduce.
bool has_reducible_value(const Declaration& declaration);

// The spec's objection to the target's reduct of the last of `declarations`, which both have just
// accepted. The spec holds their base.
std::optional<Verdict> refuted_reduct(const TargetContext& context, Target& target,
                                      std::span<const Declaration> declarations);

// Lean code that shows the reduct, to follow the text of io::write_lean.
std::string lean_showing_reduct(Name definition);

}  // namespace leantwin::fuzz
