// What a worker tells the campaign.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/campaign/record.h"

namespace leantwin::fuzz {

// Cases that have been examined.
struct Batch {
  Range numbers{};
  Tally tally{};
  std::vector<Sighting> sightings{};
};

// A case, written out.
struct Draft {
  CaseView view{};
  std::string ndjson{};
  std::string diff_command{};
  bool recurred = true;  // false if its seeds no longer show the finding
};

struct Message {
  std::optional<Batch> batch{};
  std::optional<Sighting> first_sighting{};  // of a new cause, ahead of its batch
  std::optional<Draft> draft{};
  std::optional<std::string> error{};  // no fault of the case: the campaign cannot go on
  bool finished = false;
};

using Post = std::function<void(const Message&)>;

}  // namespace leantwin::fuzz
