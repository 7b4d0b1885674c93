// All that a campaign's folder remembers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/campaign/numbering.h"
#include "fuzz/campaign/tally.h"
#include "fuzz/corpus/known.h"
#include "fuzz/findings/finding.h"

namespace leantwin::fuzz {

// How often a run met a cause.
struct Hits {
  std::string id{};
  std::uint64_t count = 0;
  double seconds = 0;  // of the first
};

// The work on one shard of one seed, however often it was resumed.
struct Run {
  std::string subject{};
  std::uint64_t seed = 0;
  Shard shard{};
  Ranges done{};
  double seconds = 0;
  Tally tally{};
  std::vector<Moment> timeline{};
  std::vector<Hits> hits{};
  std::vector<Exhibit> probe{};  // what was found of the target
  bool lenient_passes = false;
};

struct Record {
  std::vector<Run> runs{};
  std::vector<Finding> findings{};  // the gravest first
  std::optional<CaseView> sample{};

  Finding* find(const std::string& id);
  // It replaces any with the same cause.
  void put(Finding finding);
  // Marks each finding that `known` accepts.
  void mark_known(KnownDifferences& known);

  // Whether it makes the campaign fail.
  [[nodiscard]] bool fails(const Finding& finding) const;
  // Whether the target declined so much that finding nothing says nothing.
  [[nodiscard]] bool is_vacuous() const;
  [[nodiscard]] bool passes() const;
  // As "--seed 7 --shard 2/4", for each that is absent beside another shard of its seed.
  [[nodiscard]] std::vector<std::string> missing_shards() const;

  [[nodiscard]] Tally total() const;
  [[nodiscard]] double seconds() const;
  [[nodiscard]] std::uint64_t hits(const Finding& finding) const;
  // The runs, end to end.
  [[nodiscard]] std::vector<Moment> timeline() const;
};

// As campaign.json holds it. Decoding throws std::runtime_error.
std::string encode_record(const Record& record);
Record decode_record(const std::string& json);

}  // namespace leantwin::fuzz
