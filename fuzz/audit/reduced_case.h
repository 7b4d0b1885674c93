#pragma once

#include <optional>
#include <string>

#include "fuzz/audit/audit.h"
#include "fuzz/support/records.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::fuzz {

struct ReducedCase {
  OnPrelude content;
  io::TwinOptions twin;  // with a comment on the verdicts, and the expected one
};

// The audit's divergence or rejection, after a short reduction. Nothing if there is neither, or if
// that does not happen again apart from the rest of the file.
std::optional<ReducedCase> reduced_case(TermStore& terms, Document document, const Audit& audit,
                                        DiffOptions diff, std::chrono::milliseconds time);

}  // namespace leantwin::fuzz
