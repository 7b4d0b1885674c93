// Declarations to a file, in the format that its name asks for.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "fuzz/support/records.h"
#include "kernel/io/twin/writer.h"
#include "tools/cli/command.h"

namespace leantwin::cli {

struct OutputSettings {
  std::string path{};
  std::string format{};  // as --to gives it
  io::TwinOptions twin{};

  void add_options(std::vector<Option>& options);

  // Settles the format, so that a wrong call is known before the work is done.
  void prepare(Format report);

  [[nodiscard]] bool is_file() const { return path != "-" && !path.starts_with("/dev/"); }

  // Returns how many bytes it wrote, before any compression.
  std::size_t write(TermStore& terms, const fuzz::OnPrelude& content) const;
};

}  // namespace leantwin::cli
