#pragma once

#include <cstdint>
#include <unordered_map>
#include <unordered_set>

#include "kernel/term/declaration.h"
#include "kernel/term/flat_map.h"

namespace leantwin::io::twin {

// The hints of a `def` that states none. As in Lean, its height is one more than the greatest
// among the definitions in its value.
class Heights {
 public:
  Hints hints_for(Expr value);
  void add(const Declaration& declaration);

 private:
  std::uint32_t greatest_in(Expr term);

  std::unordered_map<Name, std::uint32_t> declared_;
  std::unordered_set<Name> mentioned_;  // by a term in `greatest_`
  FlatMap<std::uint32_t> greatest_;
};

}  // namespace leantwin::io::twin
