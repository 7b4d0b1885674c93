// Joins the folders of several campaigns.

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "fuzz/campaign/campaign.h"
#include "fuzz/campaign/folder.h"
#include "fuzz/support/files.h"

namespace leantwin::fuzz {
namespace {

void merge_run(Record& record, Run run) {
  const auto same = std::find_if(record.runs.begin(), record.runs.end(), [&](const Run& other) {
    return other.seed == run.seed && other.shard == run.shard && other.subject == run.subject;
  });
  if (same == record.runs.end()) {
    record.runs.push_back(std::move(run));
  } else if (run.tally.cases > same->tally.cases) {
    *same = std::move(run);
  }
}

bool is_better_example(const Finding& finding, const Finding& other) {
  if (finding.proves_false != other.proves_false) return finding.proves_false;
  if (finding.state != other.state) return finding.state > other.state;
  return finding.view.text.size() < other.view.text.size();
}

void merge_finding(Record& record, const CampaignFolder& target, const std::string& source,
                   Finding finding) {
  const Finding* held = record.find(finding.id());
  if (held != nullptr && !is_better_example(finding, *held)) return;
  const auto text_of = [&](std::string_view extension) {
    const std::string path = finding_path(source, finding, extension);
    return finding.state != FindingState::seen && std::filesystem::exists(path) ? read_file(path)
                                                                                : std::string();
  };
  target.write_finding(finding, text_of(".ndjson"), text_of(".lean"));
  record.put(std::move(finding));
}

}  // namespace

CampaignResult merge_campaigns(std::span<const std::string> sources, const Plan& plan) {
  std::vector<Record> parts;
  for (const std::string& source : sources) {
    std::optional<Record> part = read_record(source);
    if (!part) throw std::runtime_error(source + ": there is no campaign here (no campaign.json)");
    parts.push_back(*std::move(part));
  }
  const CampaignFolder folder(plan.folder);
  Record record = read_record(folder.path()).value_or(Record{});
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Record& part = parts[index];
    for (Run& run : part.runs) merge_run(record, std::move(run));
    for (Finding& finding : part.findings) {
      merge_finding(record, folder, sources[index], std::move(finding));
    }
    if (!record.sample) record.sample = std::move(part.sample);
  }
  KnownDifferences known = plan.known;
  record.mark_known(known);
  const std::vector<std::string> missing = record.missing_shards();
  folder.write_record(record);
  folder.write_report(record, missing);
  return {.folder = folder.path(), .record = std::move(record), .missing_shards = missing};
}

}  // namespace leantwin::fuzz
