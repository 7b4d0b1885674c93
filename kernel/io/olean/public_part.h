#pragma once

#include <span>
#include <unordered_map>

#include "kernel/io/olean/module_data.h"

namespace leantwin::io::olean {

// Lean gives the exported part to a `module` that imports this one, and only the whole is checked.
// So each exported constant must be the one of `whole`, or an axiom of its type.
class PublicPart {
 public:
  PublicPart(ModuleData& module, std::span<const Constant> whole);

  // Throws InputError if the two parts disagree on it.
  bool exports(const Constant& constant);

 private:
  void compare(const Constant& shown, const Constant& constant);
  bool may_be_safe_axiom(const Constant& constant);

  ModuleData& module_;
  std::unordered_map<Name, const Constant*> whole_;
  std::unordered_multimap<Name, Constant> exported_;
};

}  // namespace leantwin::io::olean
