// The files that commands write.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/support/records.h"
#include "kernel/io/twin/writer.h"
#include "tools/cli/command.h"

namespace leantwin::cli {

// A command that writes a file there prints no report.
bool is_standard_output(std::string_view path);

// Throws if `path` cannot take the output of `option`, so that this is known before the work.
void require_writable(std::string_view option, const std::string& path, Format report);

// Declarations to a file, in the format that its name asks for.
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
