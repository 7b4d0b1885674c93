#pragma once

#include <string>

#include "fuzz/campaign/record.h"

namespace leantwin::fuzz {

inline constexpr std::string_view kSampleHeading = "A sample";

// What the report and the summary say about the campaign in `folder`. The first section holds the
// findings that fail it.
Page overview(const std::string& folder, const Record& record,
              std::span<const std::string> missing_shards = {});

}  // namespace leantwin::fuzz
