#pragma once

#include <unordered_map>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

using Renaming = std::unordered_map<Name, Name>;

// With constants renamed wherever they are declared, listed or used.
Declaration renamed(TermStore& terms, Declaration declaration, const Renaming& renaming);

// Whether they differ at most in the names and annotations of binders.
bool same_declaration(const Declaration& left, const Declaration& right);

}  // namespace leantwin::io::olean
