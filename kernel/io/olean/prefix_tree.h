#pragma once

#include <span>

#include "kernel/io/olean/term_reader.h"

namespace leantwin::io::olean {

// From format 4 on, Lean finds a module's constants through a tree of their names, and not in the
// list that is checked. Throws InputError unless each search in `tree` finds just what the list
// has.
void check_prefix_tree(Image& image, TermReader& reader, Ref tree, std::span<const Name> names,
                       std::span<const Ref> constants);

}  // namespace leantwin::io::olean
