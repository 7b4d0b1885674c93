#include "fuzz/campaign/record.h"

#include <algorithm>
#include <set>
#include "fuzz/campaign/fields.h"
#include "fuzz/support/encoding.h"

namespace leantwin::fuzz {

namespace {

// Raise it whenever an older program would misread the file.
constexpr std::uint64_t kRecordVersion = 1;
constexpr std::string_view kRecordFormat = "leantwin-campaign";

struct StoredRecord {
  Record record{};
  std::string format{kRecordFormat};
  std::uint64_t version = kRecordVersion;
};

void fields(StoredRecord& item, auto& field) {
  field("format", item.format);
  if (item.format != kRecordFormat) throw std::runtime_error("it is not the record of a campaign");
  field("version", item.version);
  if (item.version != kRecordVersion) {
    throw std::runtime_error("it is of version " + std::to_string(item.version) +
                             ", and this program reads " + std::to_string(kRecordVersion));
  }
  Record& record = item.record;
  field("runs", record.runs), field("findings", record.findings), field("sample", record.sample);
}

}  // namespace

std::string encode_record(const Record& record) {
  return encode(StoredRecord{record}) + "\n";
}

Record decode_record(const std::string& json) {
  return decode<StoredRecord>(json).record;
}

Finding* Record::find(const std::string& id) {
  const auto found = std::find_if(findings.begin(), findings.end(),
                                  [&](const Finding& finding) { return finding.id() == id; });
  return found == findings.end() ? nullptr : &*found;
}

Finding& Record::put(Finding finding) {
  if (Finding* old = find(finding.id())) return *old = std::move(finding);
  const auto rank = [](const Finding& item) {
    return std::pair(item.failing.cause.kind, item.id());
  };
  const auto place = std::find_if(findings.begin(), findings.end(),
                                  [&](const Finding& item) { return rank(finding) < rank(item); });
  return *findings.insert(place, std::move(finding));
}

Tally Record::total() const {
  Tally sum;
  for (const Run& run : runs) sum += run.tally;
  return sum;
}

double Record::seconds() const {
  double sum = 0;
  for (const Run& run : runs) sum += run.seconds;
  return sum;
}

std::uint64_t Record::hits(const Finding& finding) const {
  const std::string id = finding.id();
  std::uint64_t sum = 0;
  for (const Run& run : runs) {
    for (const Hits& hits : run.hits) sum += hits.id == id ? hits.count : 0;
  }
  // The batch of the first may have been lost.
  return std::max<std::uint64_t>(sum, 1);
}

std::vector<Moment> Record::timeline() const {
  std::vector<Moment> moments;
  std::set<std::string> seen;
  Moment start;
  for (const Run& run : runs) {
    const auto add = [&](double seconds, std::uint64_t cases) {
      for (const Hits& hits : run.hits) {
        if (hits.seconds <= seconds) seen.insert(hits.id);
      }
      moments.push_back({start.seconds + seconds, start.cases + cases, seen.size()});
    };
    for (const Moment& moment : run.timeline) add(moment.seconds, moment.cases);
    add(run.seconds, run.tally.cases);
    start = moments.back();
  }
  return moments;
}

}  // namespace leantwin::fuzz
