// --known and --update-known, which `corpus` and `fuzz` share.
#pragma once

#include <string>
#include <vector>

#include "fuzz/corpus/known.h"
#include "fuzz/support/json.h"
#include "tools/cli/command.h"

namespace leantwin::cli {

struct KnownFile {
  std::string path{};
  bool update = false;
  fuzz::KnownDifferences differences{};

  void add_options(std::vector<Option>& options);

  // Call it before the work. Without --known, nothing is known.
  void read(Format format);
  // Under --update-known.
  void write() const;

  // `meaning` says what it is for an entry to be stale.
  void print_stale(const std::vector<fuzz::KnownEntry>& stale, std::string_view meaning) const;
};

fuzz::JsonArray stale_json(const std::vector<fuzz::KnownEntry>& stale);

}  // namespace leantwin::cli
