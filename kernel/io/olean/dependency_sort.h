#pragma once

#include <functional>
#include <vector>

#include "kernel/io/olean/module_data.h"

namespace leantwin::io::olean {

// What is declared together: an inductive block, the quotient package, mutually recursive unsafe
// definitions, or one other declaration.
struct Group {
  struct Member {
    Name name;
    bool is_exported;
  };
  std::vector<Declaration> declarations{};
  std::vector<Member> members{};  // the constants that the module lists
  std::vector<Name> dependencies{};
};

// The groups with a constant that is `wanted`, and all that they need from this module, each after
// what it needs. A cycle is cut somewhere, and a checker then finds an unknown constant.
std::vector<Group> sorted_groups(ModuleData& module, TermStore& terms,
                                 const std::function<bool(Name)>& wanted);

}  // namespace leantwin::io::olean
