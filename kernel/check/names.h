// The one place where a name earns a meaning. Each is decided once, as its constant is admitted,
// and recorded in the environment, so that no later declaration can change it. A name alone earns
// nothing that a verdict rests on: the constant must be shown to be what the name says (X10, X11).
// The quotient's constants get their kinds from their records, and never from their names (Q02).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kernel/check/environment.h"
#include "kernel/check/machine.h"

namespace leantwin::kernel {

// For a type whose constructors have just been declared: `Nat` and `Eq`.
void give_type_meaning(Environment& environment, ConstantId type);

// For an axiom, definition, theorem or opaque that is about to be added: `eagerReduce`, and the
// constants of native reduction.
void give_hint(Constant& constant);

// The arithmetic operations.
class Arithmetic {
 public:
  explicit Arithmetic(Environment& environment) : environment_(environment) {}

  static bool may_be_operation(const Constant& constant);
  // For such a constant, once it has been checked (X13). It gets its role or a doubt.
  void give_meaning(ConstantId id, const Options& options);
  [[nodiscard]] std::vector<Name> assumed() const;

 private:
  Environment& environment_;
  // With the default limits, so that a small budget does not lose the arithmetic.
  std::optional<Machine> machine_;
};

// A string literal stands for `String.ofList` of its characters, as since Lean 4.26. But if one is
// used while there is a `String.mk` and no `String.ofList`, all stand for `String.mk` (D13).
bool is_string_head_open(const Environment& environment);
// While it is open, each term must pass through this before it is checked.
void settle_string_head(Environment& environment, std::span<const Expr> terms);

}  // namespace leantwin::kernel
