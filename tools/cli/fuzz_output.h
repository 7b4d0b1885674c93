// What `fuzz` prints.
#pragma once

#include <string>

#include "fuzz/campaign/campaign.h"
#include "fuzz/support/json.h"

namespace leantwin::cli {

std::string status_text(const fuzz::CampaignStatus& status);

void print_campaign(const fuzz::CampaignResult& result);
void print_replay(const fuzz::CampaignResult& result);

fuzz::JsonObject campaign_json(const fuzz::CampaignResult& result);

}  // namespace leantwin::cli
