// Small questions about a declaration, and the words for the answers.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/support/selection.h"
#include "kernel/term/declaration.h"

namespace leantwin::fuzz {

bool has_kind(const Declaration& declaration, DefinitionKind kind);

// As "theorem" or "inductive type".
std::string_view kind_of(const Declaration& declaration);
std::string with_article(std::string_view noun);

// Its type is null if the declaration derives that constant without stating it.
Signature signature_of(Declaration declaration, Name name);

// Whether Lean has made it on the way, as it does `f._proof_1`, and `T.casesOn` for a type `T`. Any
// file may use such a name, so nothing is left unchecked for it.
bool looks_generated(TermStore& terms, Name name, std::span<const Declaration> declarations,
                     const DependencyIndex& index);

// As "a > b > (7 more) > y > z".
std::string shortened_path(std::vector<std::string> path);

}  // namespace leantwin::fuzz
