// An export drops metadata, and does not tell `have` from `let`, so it may not show why Lean chose
// as it did. Its recursors still show what Lean chose.
#pragma once

#include <optional>

#include "translate/workspace.h"

namespace leantwin::translate {

// The declaration with the choices of `stated`, if they are other than those `declared` and Lean
// can make them: no large elimination where that rests on finding a field among the indices, and
// occurrences split or merged where they differ at most in how their levels are spelled.
std::optional<spec::VInductDecl> with_stated_choices(const Workspace& workspace,
                                                     spec::VInductDecl declaration,
                                                     const spec::Block& declared,
                                                     const Recursor& stated);

}  // namespace leantwin::translate
