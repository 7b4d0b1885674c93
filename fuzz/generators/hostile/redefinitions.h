// Near misses of a declaration whose name kernels trust. Each gives what is to stand in its place.
#pragma once

#include <vector>

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

using Declarations = std::vector<Declaration>;

Declarations redefined(Draft& draft, Definition definition);
Declarations redefined(Draft& draft, InductiveBlock block);
Declarations forged(Draft& draft, QuotRecord record);
Declarations impersonated(Draft& draft, const QuotRecord& record);

}  // namespace leantwin::fuzz::gen
