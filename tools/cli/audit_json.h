#pragma once

#include <span>
#include <string>

#include "fuzz/audit/audit.h"
#include "fuzz/support/json.h"

namespace leantwin::cli {

// `labels` names each of Audit::others.
fuzz::JsonObject audit_json(const fuzz::Audit& audit, const std::string& file,
                            std::span<const std::string> labels);

}  // namespace leantwin::cli
