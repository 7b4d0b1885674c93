#pragma once

#include <string>

#include "fuzz/audit/audit.h"
#include "fuzz/report/page.h"

namespace leantwin::fuzz {

// `command` repeats the audit.
Page audit_page(const Audit& audit, const std::string& file, const std::string& command);

}  // namespace leantwin::fuzz
