// Lean's rule for a name that it meets twice as it imports, which its source calls `subsumesInfo`.
#pragma once

#include <vector>

#include "kernel/io/olean/name_index.h"

namespace leantwin::io::olean {

// Two constants of one name, which some module loads together and Lean does not merge.
struct Clash {
  Name name;
  ModuleId earlier;
  ModuleId later;
};

std::vector<Clash> find_clashes(const ModuleGraph& graph, const NameIndex& index);

// Throws an InputError that names both modules.
[[noreturn]] void refuse(const ModuleGraph& graph, const Clash& clash);

}  // namespace leantwin::io::olean
