// The constants that Lean knows by name. A name only says which check to try.
#pragma once

#include "kernel/term/declaration.h"
#include "translate/workspace.h"

namespace leantwin::translate {

void add_quotient(const Workspace& workspace, const QuotRecord& record);

// Brings in numerals if `type`, just declared, is a true `Nat`.
void adopt_numerals(const Workspace& workspace, Name type);

// The operation that Lean would accelerate under this name.
std::optional<spec::VArithmetic> arithmetic_named(const Workspace& workspace, Name name);

// Whether it is `Lean.reduceBool` or `Lean.reduceNat`, with its type.
bool is_native_reduction(const Workspace& workspace, const spec::VSignature& constant);

}  // namespace leantwin::translate
