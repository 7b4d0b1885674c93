#include "tools/cli/known_file.h"

#include <fmt/core.h>

#include <filesystem>

#include "fuzz/support/files.h"
#include "kernel/io/input.h"
#include "kernel/term/print.h"
#include "tools/cli/output.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {

void KnownFile::add_options(std::vector<Option>& options) {
  options.push_back(
      text("--known", "FILE", "Fail only on differences that this file does not list", path));
  options.push_back(
      flag("--update-known", "Add the new differences to the file of --known", update));
  options.back().needs = "--known";
}

void KnownFile::read(Format format) {
  if (path.empty()) return;
  if (update) require_writable("--known", path, format);
  if (update && (!std::filesystem::is_regular_file(path) || std::filesystem::is_empty(path)))
    return;
  differences = fuzz::KnownDifferences(io::read_text(path), path);
}

void KnownFile::write() const {
  if (update) fuzz::write_file(path, differences.text());
}

void KnownFile::print_stale(const std::vector<fuzz::KnownEntry>& stale,
                            std::string_view meaning) const {
  for (const fuzz::KnownEntry& entry : stale) {
    print_line(fmt::format("{} {}:{}: {} {}", styled(Style::warning, "stale"), printable(path),
                           entry.line, abridged(to_string(entry.patterns.front())), meaning));
  }
}

fuzz::JsonArray stale_json(const std::vector<fuzz::KnownEntry>& stale) {
  fuzz::JsonArray entries;
  for (const fuzz::KnownEntry& entry : stale) {
    entries.add(fuzz::JsonObject()
                    .add("line", entry.line)
                    .add("entry", to_string(entry.patterns.front()))
                    .add("reason", entry.reason));
  }
  return entries;
}

}  // namespace leantwin::cli
