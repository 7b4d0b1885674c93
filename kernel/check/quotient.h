#pragma once

#include "kernel/check/scope.h"

namespace leantwin::kernel {

// The constant that a quotient record declares, if the record is the package's own and comes after
// what its type mentions (Q01 to Q07). The scope has the record's level parameters. Throws Failure.
Constant check_quot_record(Scope& scope, const QuotRecord& record);

}  // namespace leantwin::kernel
