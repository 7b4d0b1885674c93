#pragma once

#include <string>

#include "fuzz/audit/audit.h"

namespace leantwin::cli {

enum class Detail : bool { one_screen, all };

// Its last line is the conclusion.
void print_audit(const fuzz::Audit& audit, const std::string& input, Detail detail);

}  // namespace leantwin::cli
