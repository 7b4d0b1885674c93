#include "fuzz/campaign/merge.h"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "fuzz/campaign/folder.h"
#include "kernel/io/input.h"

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
  if (finding.state != other.state) return finding.state > other.state;
  return finding.view.text.size() < other.view.text.size();
}

void merge_finding(Record& record, const CampaignFolder& target, const std::string& source,
                   Finding finding) {
  const Finding* held = record.find(finding.id());
  if (held != nullptr && !is_better_example(finding, *held)) return;
  const std::string exported = finding_path(source, finding, ".ndjson");
  const bool has_export = finding.state != FindingState::seen &&
                          std::filesystem::exists(exported) && !std::filesystem::is_empty(exported);
  target.write_finding(finding, has_export ? io::read_text(exported) : std::string());
  record.put(std::move(finding));
}

}  // namespace

CampaignResult merge_campaigns(std::span<const std::string> sources, const std::string& target) {
  std::vector<Record> parts;
  for (const std::string& source : sources) {
    std::optional<Record> part = read_record(source);
    if (!part) throw std::runtime_error(source + ": there is no campaign here (no campaign.json)");
    parts.push_back(*std::move(part));
  }
  const CampaignFolder folder(target);
  Record record = read_record(folder.path()).value_or(Record{});
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Record& part = parts[index];
    for (Run& run : part.runs) merge_run(record, std::move(run));
    for (Finding& finding : part.findings) {
      merge_finding(record, folder, sources[index], std::move(finding));
    }
    if (!record.sample) record.sample = std::move(part.sample);
  }
  folder.write_record(record);
  folder.write_report(record);
  return {folder.path(), std::move(record)};
}

}  // namespace leantwin::fuzz
