#include "kernel/io/olean/search_path.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <span>

#include "kernel/io/paths.h"
#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/print.h"

namespace leantwin::io::olean {
namespace {

namespace fs = std::filesystem;

using Components = std::vector<std::string_view>;

// "A/B" for `A.B`. A name from a file must not lead out of the folder.
std::optional<std::string> relative_stem(const Components& components) {
  std::string stem;
  for (const std::string_view component : components) {
    if (component.empty() || component == "." || component == ".." ||
        component.find_first_of(std::string_view("/\0", 2)) != std::string_view::npos) {
      return std::nullopt;
    }
    if (!stem.empty()) stem += '/';
    stem += component;
  }
  return stem.empty() ? std::nullopt : std::optional(stem);
}

Components split_module_name(std::string_view dotted) {
  constexpr std::string_view kOpen = "«";
  constexpr std::string_view kClose = "»";
  Components components;
  for (;; dotted.remove_prefix(1)) {
    const bool is_quoted = dotted.starts_with(kOpen);
    const std::size_t begin = is_quoted ? kOpen.size() : 0;
    const std::size_t end = std::min(dotted.size(), dotted.find(is_quoted ? kClose : "."));
    components.push_back(dotted.substr(begin, end - begin));
    dotted.remove_prefix(std::min(dotted.size(), end + (is_quoted ? kClose.size() : 0)));
    if (dotted.empty()) return components;
    if (!dotted.starts_with('.')) return {};
  }
}

std::vector<std::string> chained(std::initializer_list<std::span<const std::string>> lists) {
  std::vector<std::string> all;
  for (const auto list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

}  // namespace

SearchPath::SearchPath(const ReadOptions& options) : fallback_(options.fallback_path) {
  std::vector<std::string> folders = options.search_path;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets it
  if (const char* variable = std::getenv("LEAN_PATH")) folders.emplace_back(variable);
  for (std::string_view list : folders) {
    // A folder's own name may have a colon.
    const bool is_one = kind_of_path(std::string(list)) == PathKind::folder;
    while (!list.empty()) {
      const std::string_view folder = is_one ? list : list.substr(0, list.find(':'));
      if (!folder.empty()) folders_.emplace_back(folder);
      list.remove_prefix(std::min(list.size(), folder.size() + 1));
    }
  }
}

void SearchPath::add_beside(const std::string& file) {
  const fs::path beside = fs::path(file).parent_path();
  beside_.push_back(beside.empty() ? "." : beside.string());
  for (fs::path folder = file_identity(beside_.back()); folder.has_filename();
       folder = folder.parent_path()) {
    enclosing_.push_back(folder.string());
  }
}

std::optional<std::string> SearchPath::find(Name module) const {
  Components components;
  for (; module.is_string(); module = module.prefix()) components.push_back(module.text());
  std::reverse(components.begin(), components.end());
  const std::optional<std::string> stem = relative_stem(components);
  if (!stem || !module.is_anonymous()) return std::nullopt;

  std::vector<std::string> roots = chained({folders_, beside_});
  for (const fs::path folder : enclosing_) {
    if (folder.filename() == components.front()) roots.push_back(folder.parent_path());
  }
  for (const fs::path root : chained({roots, fallback_})) {
    std::string file = (root / (*stem + ".olean")).string();
    if (kind_of_path(file) == PathKind::regular) return file;
  }
  return std::nullopt;
}

std::vector<std::string> SearchPath::find_covered(std::string_view dotted) const {
  const std::optional<std::string> stem = relative_stem(split_module_name(dotted));
  if (!stem) return {};
  std::map<std::string, std::string> by_name;
  for (const fs::path root : chained({folders_, fallback_})) {
    const std::string below = (root / *stem).string();
    std::vector<std::string> files = modules_in(below);
    if (kind_of_path(below + ".olean") == PathKind::regular) files.push_back(below + ".olean");
    for (const std::string& file : files) by_name.try_emplace(file.substr(below.size()), file);
  }
  std::vector<std::string> files;
  for (const auto& [name, file] : by_name) files.push_back(file);
  return files;
}

Name SearchPath::name_of(TermStore& terms, const std::string& file) const {
  fs::path stem = fs::path(file).filename();
  for (const std::string& folder : chained({folders_, fallback_, beside_})) {
    const fs::path below = fs::path(file_identity(file)).lexically_relative(file_identity(folder));
    // A hidden folder, such as `.lake`, is no part of a module's name.
    if (below.empty() || below.native().starts_with('.')) continue;
    stem = below;
    break;
  }
  Name module;
  for (const fs::path& component : stem.replace_extension()) {
    module = terms.name(module, printable(component.native()));
  }
  return module;
}

std::string SearchPath::describe() const {
  std::string folders;
  for (const std::string& folder : chained({folders_, beside_, fallback_})) {
    folders += (folders.empty() ? "" : ", ") + folder;
  }
  return (folders.empty() ? "no folder of modules is set" : "looked in " + printable(folders)) +
         "; run it in a built Lake project, or set LEAN_PATH or --path";
}

std::vector<std::string> modules_in(const std::string& folder) {
  std::vector<std::string> files;
  if (kind_of_path(folder) != PathKind::folder) return files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(
           folder, fs::directory_options::follow_directory_symlink, error);
       !error && entry != fs::end(entry); entry.increment(error)) {
    if (entry->path().extension() == ".olean" && kind_of_path(entry->path()) == PathKind::regular) {
      files.push_back(entry->path().string());
    }
  }
  if (error) fail_at(folder, InputError::Kind::unreadable, "cannot list it: " + error.message());
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace leantwin::io::olean
