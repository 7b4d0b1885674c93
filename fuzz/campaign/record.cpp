#include "fuzz/campaign/record.h"

#include <algorithm>
#include <array>
#include <set>

namespace leantwin::fuzz {

std::string_view to_string(FindingState state) {
  constexpr std::array<std::string_view, 3> kNames{"sighted", "written", "reduced"};
  return kNames.at(static_cast<std::size_t>(state));
}

Finding* Record::find(const std::string& id) {
  const auto found = std::find_if(findings.begin(), findings.end(),
                                  [&](const Finding& finding) { return finding.id() == id; });
  return found == findings.end() ? nullptr : &*found;
}

Finding& Record::put(Finding finding) {
  if (Finding* old = find(finding.id())) return *old = std::move(finding);
  const auto rank = [](const Finding& item) {
    return std::pair(item.sighting.cause.kind, item.id());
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
