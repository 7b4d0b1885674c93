#pragma once

#include <string>

#include "fuzz/audit/audit.h"

namespace leantwin::fuzz {

// The audit's divergence or rejection as `.twin`, after a few seconds of reduction. It is empty if
// there is neither, or if that does not happen again apart from the rest of the file.
std::string reduced_case(TermStore& terms, Document document, const Audit& audit, DiffOptions diff);

}  // namespace leantwin::fuzz
