// The names that kernels trust. A case is built under fresh names, and takes these at the end.
#pragma once

#include <span>
#include <string_view>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// Names that are used together.
struct NameGroup {
  std::size_t weight;
  std::span<const std::string_view> names;
};

std::span<const NameGroup> trusted_groups();

// Records that the constant is to have this trusted name, or any, if that is still free.
void give_trusted_name(Draft& draft, Name constant, Name name);
void give_trusted_name(Draft& draft, Name constant);

// `A.b` becomes `root.A.b`, so that `root.A.rec` is still the recursor of `root.A`.
Name name_below(TermStore& terms, Name root, Name name);
// Gives all that the declarations declare a name below `root`.
void move_below(TermStore& terms, Name root, std::span<Declaration> declarations);

// Applies `draft.new_names`. If the prelude has one of them, the case gets a prelude of its own, in
// which the usual owner goes by another name or is left out.
void take_new_names(Draft& draft);

}  // namespace leantwin::fuzz::gen
