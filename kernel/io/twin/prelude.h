// The built-in prelude, which `import Prelude` names. Its source is Prelude.twin.
#pragma once

#include <string_view>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io {

std::string_view prelude_text();

// Parsed anew on each call. Recursors and redundant fields are left to be derived.
std::vector<Declaration> prelude(TermStore& terms);

}  // namespace leantwin::io
