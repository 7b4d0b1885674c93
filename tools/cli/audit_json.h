#pragma once

#include <string>

#include "fuzz/audit/audit.h"
#include "fuzz/support/json.h"

namespace leantwin::cli {

fuzz::JsonObject audit_json(const fuzz::Audit& audit, const std::string& file);

}  // namespace leantwin::cli
