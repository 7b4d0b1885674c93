#include "fuzz/inputs/lookup.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "fuzz/support/text.h"
#include "kernel/io/paths.h"

namespace leantwin::fuzz {

namespace fs = std::filesystem;

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return value == nullptr ? "" : value;
}

bool is_file(const fs::path& path) {
  return io::kind_of_path(path) == io::PathKind::regular;
}

bool is_folder(const fs::path& path) {
  return io::kind_of_path(path) == io::PathKind::folder;
}

bool has_package(const fs::path& stem, const char* extension) {
  return is_folder(stem) || is_file(fs::path(stem) += extension);
}

fs::path real_path(const fs::path& path) {
  return io::file_identity(path.empty() ? "." : path);
}

bool is_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    entries.push_back(entry->path());
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

std::vector<fs::path> files_below(const fs::path& folder, std::string_view extension) {
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    if (entry->path().extension() == extension && is_file(*entry)) files.push_back(*entry);
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::optional<fs::path> nearest_holding(const fs::path& folder,
                                        std::initializer_list<const char*> names) {
  for (fs::path holder = real_path(folder);; holder = holder.parent_path()) {
    if (std::any_of(names.begin(), names.end(),
                    [&](const char* name) { return is_file(holder / name); })) {
      return holder;
    }
    if (!holder.has_relative_path()) return std::nullopt;
  }
}

std::vector<std::string> settings_in(const fs::path& file, std::string_view key) {
  std::vector<std::string> values;
  if (!is_file(file)) return values;
  std::ifstream text(file);
  for (std::string line; std::getline(text, line);) {
    const std::vector<std::string_view> pieces = split(line, '"');
    std::string left(pieces.front());
    std::erase_if(left, [](char c) { return c == ' ' || c == '\t' || c == ':'; });
    if (pieces.size() >= 3 && left == std::string(key) + "=") values.emplace_back(pieces[1]);
  }
  return values;
}

}  // namespace leantwin::fuzz
