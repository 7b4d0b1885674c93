#pragma once

#include <string>

#include "fuzz/campaign/record.h"

namespace leantwin::fuzz {

// What the report and the summary say about the campaign in `folder`.
Page overview(const std::string& folder, const Record& record);

}  // namespace leantwin::fuzz
