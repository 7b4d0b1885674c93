#pragma once

#include <cstdint>
#include <vector>

#include "kernel/term/expr.h"

namespace leantwin {

// A free variable. Its type and value may mention the entries before it.
struct LocalEntry {
  Name name;
  Expr type;
  Expr value{};  // null unless a let binds it
};

struct LocalContext {
  std::vector<Name> level_params{};
  std::vector<LocalEntry> entries{};
};

// An answer of the kernel, for the spec to derive.
struct Claim {
  enum class Kind : std::uint8_t {
    infer,      // subject : answer
    whnf,       // subject ≡ answer
    whnf_core,  // subject ≡ answer
    def_eq,     // subject ≡ answer
  };
  Kind kind = Kind::infer;
  LocalContext context{};
  Expr subject{};
  Expr answer{};
};

}  // namespace leantwin
