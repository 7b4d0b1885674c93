#pragma once

#include <functional>
#include <string>
#include <vector>

#include "kernel/term/declaration.h"

namespace leantwin::fuzz {

// What is known of a constant: its type, or null, and whether it is the toolchain's own.
struct ConstantFacts {
  Expr type{};
  bool is_leans = false;
};

// A statement for a person to read, without what a file could hide a trick in. Only the toolchain's
// own constants get their notation and lose their implicit arguments, and an instance is left out
// only if it is built of the toolchain's instances alone.
std::string readable_statement(Expr statement, const std::function<ConstantFacts(Name)>& facts);

// The constants from outside the toolchain that it gives to the toolchain's own as instances.
std::vector<Name> foreign_instances(Expr statement,
                                    const std::function<ConstantFacts(Name)>& facts);

}  // namespace leantwin::fuzz
