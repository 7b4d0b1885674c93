#pragma once

#include <span>
#include <string>

#include "fuzz/campaign/campaign.h"

namespace leantwin::fuzz {

// Adds the campaigns in `sources` to the folder `target`, as CampaignFolder takes it. A run that is
// given twice counts once, and each cause keeps its smallest case. Throws std::runtime_error.
CampaignResult merge_campaigns(std::span<const std::string> sources, const std::string& target);

}  // namespace leantwin::fuzz
