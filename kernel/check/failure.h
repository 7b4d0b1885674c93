#pragma once

#include <string>
#include <variant>
#include <vector>

#include "kernel/check/values/value.h"
#include "kernel/term/expr.h"
#include "kernel/term/verdict.h"

namespace leantwin::kernel {

struct Evidence {
  const char* label;
  std::variant<Value, Expr> term;
};

// Thrown to reject or decline. Its values are good until the machine that made them is reset.
struct Failure {
  Reason reason;
  std::string message;
  std::vector<Evidence> evidence;
};

// Out of line, so that the paths that succeed stay small.
[[noreturn, gnu::cold]] void fail(Reason reason, std::string_view message,
                                  std::initializer_list<Evidence> evidence = {});
// `{}` in the message stands for the name.
[[noreturn, gnu::cold]] void fail(Reason reason, std::string_view message, Name name,
                                  std::initializer_list<Evidence> evidence = {});

}  // namespace leantwin::kernel
