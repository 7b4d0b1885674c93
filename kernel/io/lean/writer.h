// Writes a Lean source file that builds declarations and sends them to the kernel. It needs only
// the toolchain, and plain `lean` fails on it just if the kernel refuses one of them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io {

// The declarations must stand alone, since they go into an empty environment. Recursors and
// redundant fields are not written: the kernel takes none. `comment` is any text, put at the top.
std::string write_lean(TermStore& terms, std::span<const Declaration> declarations,
                       std::string_view comment = {});

}  // namespace leantwin::io
