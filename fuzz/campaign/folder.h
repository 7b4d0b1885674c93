// A campaign's folder. Each file in it appears whole or not at all.
//
//   campaign.json       the Record
//   report.html
//   findings/ID.twin    with ID.ndjson, ID.lean and ID.sh
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fuzz/campaign/record.h"
#include "fuzz/support/descriptor.h"

namespace leantwin::fuzz {

std::string finding_path(const std::string& folder, const Finding& finding,
                         std::string_view extension);
std::string report_path(const std::string& folder);

// The shell command that shows the finding again, from its files where it can.
std::string reproduce_command(const std::string& folder, const Finding& finding);

// Nothing if the folder holds no campaign. Throws std::runtime_error if the record is unreadable.
std::optional<Record> read_record(const std::string& folder);

class CampaignFolder {
 public:
  // Makes the folder, or a new one below leantwin-out if `path` is empty, and keeps other campaigns
  // out of it.
  explicit CampaignFolder(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }

  void write_finding(const Finding& finding, std::string_view ndjson, std::string_view lean) const;
  void write_record(const Record& record) const;
  void write_report(const Record& record, std::span<const std::string> missing_shards = {}) const;

 private:
  std::string path_;
  Descriptor lock_;
};

}  // namespace leantwin::fuzz
