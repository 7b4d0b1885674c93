#include "fuzz/campaign/record.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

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
  Record record = decode<StoredRecord>(json).record;
  for (Finding& finding : std::exchange(record.findings, {})) record.put(std::move(finding));
  return record;
}

Finding* Record::find(const std::string& id) {
  const auto found = std::find_if(findings.begin(), findings.end(),
                                  [&](const Finding& finding) { return finding.id() == id; });
  return found == findings.end() ? nullptr : &*found;
}

void Record::put(Finding finding) {
  std::erase_if(findings, [id = finding.id()](const Finding& old) { return old.id() == id; });
  const auto rank = [](const Finding& item) {
    return std::tuple(item.severity(), item.failing.cause.kind, item.id());
  };
  const auto place = std::ranges::upper_bound(findings, rank(finding), {}, rank);
  findings.insert(place, std::move(finding));
}

void Record::mark_known(KnownDifferences& known) {
  for (Finding& finding : findings) {
    const Difference name{Difference::Kind::finding, finding.id()};
    if (const KnownEntry* entry = known.accept({&name, 1})) finding.known = entry->reason;
  }
}

bool Record::fails(const Finding& finding) const {
  const bool lenient_passes = std::ranges::all_of(runs, &Run::lenient_passes);
  return !finding.known && !(lenient_passes && finding.severity() == Severity::lenient);
}

// Cases of both kinds must be decided: the valid ones show a kernel complete, and the others sound.
bool Record::is_vacuous() const {
  constexpr std::uint64_t kEnoughToTell = 10;
  const Tally sum = total();
  const auto count = [&](Reply reply) { return sum.count_of(kReplyTable, to_string(reply)); };
  const std::uint64_t declined = count(Reply::decline) + count(Reply::out_of_memory);
  const std::uint64_t decided = count(Reply::accept) + count(Reply::reject);
  if (decided == 0) return declined > 0;
  return declined >= kEnoughToTell && 3 * declined > decided &&
         declined > 4 * std::min(count(Reply::accept), count(Reply::reject));
}

bool Record::passes() const {
  return !is_vacuous() &&
         std::ranges::none_of(findings, [&](const Finding& finding) { return fails(finding); });
}

std::vector<std::string> Record::missing_shards() const {
  constexpr std::size_t kMostListed = 4096;
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::set<std::uint64_t>> present;
  for (const Run& run : runs) present[{run.seed, run.shard.count}].insert(run.shard.index);
  std::vector<std::string> missing;
  for (const auto& [campaign, indices] : present) {
    const auto [seed, count] = campaign;
    for (std::uint64_t index = 1; index <= count && missing.size() < kMostListed; ++index) {
      if (!indices.contains(index))
        missing.push_back(fmt::format("--seed {} --shard {}/{}", seed, index, count));
    }
  }
  return missing;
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
