#include "fuzz/inputs/lake_project.h"

#include <fmt/core.h>
#include <simdjson.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "fuzz/inputs/lookup.h"
#include "kernel/io/input.h"
#include "kernel/io/olean/lean_hash.h"
#include "kernel/io/stream/byte_stream.h"

namespace leantwin::fuzz {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> configured(const fs::path& root, std::string_view key) {
  return settings_in(root / (is_file(root / "lakefile.lean") ? "lakefile.lean" : "lakefile.toml"),
                     key);
}

std::string text_field(simdjson::dom::element object, const char* key, std::string_view otherwise) {
  std::string_view text;
  return std::string(object[key].get(text) == simdjson::SUCCESS ? text : otherwise);
}

fs::path package_root(simdjson::dom::element package, const fs::path& packages,
                      const fs::path& root) {
  if (text_field(package, "type", "git") == "path") return root / text_field(package, "dir", ".");
  constexpr std::string_view kOpen = "«";
  std::string name = text_field(package, "name", "");
  if (name.starts_with(kOpen)) name = name.substr(kOpen.size(), name.size() - 2 * kOpen.size());
  return packages / name / text_field(package, "subDir", ".");
}

// Lake goes by content, so it does not build a source again that was only touched or checked out.
bool is_as_traced(const fs::path& source, fs::path module) {
  if (!is_file(module.replace_extension(".trace"))) return false;
  std::string text;
  for (const char byte : io::read_text(source)) {
    if (byte == '\n' && text.ends_with('\r')) text.pop_back();
    text += byte;
  }
  const std::uint64_t hash =
      io::olean::mixed_hash(io::olean::kAnonymousHash, io::olean::string_hash(text));
  return io::read_text(module).find(fmt::format("\"{:016x}\"", hash)) != std::string::npos;
}

}  // namespace

std::optional<LakeProject> LakeProject::around(const Path& folder) {
  Path outside;
  for (const Path& component : real_path(folder)) {
    if (component == ".lake") break;
    outside /= component;
  }
  const std::optional<Path> root =
      nearest_holding(outside, {"lakefile.toml", "lakefile.lean", "lake-manifest.json"});
  return root ? std::optional(LakeProject(*root)) : std::nullopt;
}

fs::path LakeProject::library() const {
  const std::vector<std::string> build = configured(root_, "buildDir");
  const Path lib =
      (root_ / (build.empty() ? ".lake/build" : build.front())).lexically_normal() / "lib";
  const bool is_old_layout = is_folder(lib) && !is_folder(lib / "lean");
  return is_old_layout ? lib : lib / "lean";
}

std::vector<fs::path> LakeProject::libraries() const {
  std::vector<Path> folders;
  if (const Path file = root_ / "lake-manifest.json"; is_file(file)) {
    simdjson::dom::parser parser;
    simdjson::dom::element manifest;
    simdjson::dom::array packages;
    const std::string text = io::read_text(file);
    if (parser.parse(text).get(manifest) != simdjson::SUCCESS ||
        manifest["packages"].get(packages) != simdjson::SUCCESS) {
      io::fail_at(file.native(), InputError::Kind::unreadable,
                  "it is not JSON with a list of packages");
    }
    const Path folder = root_ / text_field(manifest, "packagesDir", ".lake/packages");
    for (const simdjson::dom::element package : packages) {
      folders.push_back(LakeProject(package_root(package, folder, root_)).library());
    }
  }
  folders.push_back(library());
  return folders;
}

std::vector<fs::path> LakeProject::source_folders() const {
  std::vector<Path> folders;
  for (const std::string& folder : configured(root_, "srcDir")) {
    folders.push_back(real_path(root_ / folder));
  }
  folders.push_back(root_);
  return folders;
}

std::vector<fs::path> LakeProject::changed_sources() const {
  const Path built = library();
  const std::vector<Path> folders = source_folders();
  std::vector<Path> changed;
  for (const Path& module : files_below(built, ".olean")) {
    for (const Path& folder : folders) {
      const Path source = folder / module.lexically_relative(built).replace_extension(".lean");
      std::error_code missing;
      if (fs::last_write_time(source, missing) > fs::last_write_time(module, missing) &&
          !is_as_traced(source, module)) {
        changed.push_back(source);
      }
    }
  }
  return changed;
}

std::vector<fs::path> LakeProject::unbuilt_sources() const {
  const Path built = library();
  // A build that fails leaves no module, but Lake has written its setup here by then.
  const Path attempts = built.parent_path().parent_path() / "ir";
  std::vector<Path> unbuilt;
  for (const Path& folder : source_folders()) {
    for (const Path& entry : entries_of(folder)) {
      if (!has_package(built / entry.stem(), ".olean") &&
          !has_package(attempts / entry.stem(), ".setup.json")) {
        continue;
      }
      std::vector<Path> sources = files_below(entry, ".lean");
      if (entry.extension() == ".lean") sources.push_back(entry);
      for (const Path& source : sources) {
        if (is_file(built / source.lexically_relative(folder).replace_extension(".olean")))
          continue;
        unbuilt.push_back(source);
      }
    }
  }
  return unbuilt;
}

std::vector<fs::path> LakeProject::deleted_sources() const {
  const Path built = library();
  const std::vector<Path> folders = source_folders();
  std::vector<Path> deleted;
  for (const Path& module : files_below(built, ".olean")) {
    const Path source = module.lexically_relative(built).replace_extension(".lean");
    if (std::ranges::any_of(folders, [&](const Path& it) { return is_file(it / source); }))
      continue;
    // Without its library's folder or root, the source may lie where only Lake can tell.
    const auto holder = std::ranges::find_if(folders, [&](const Path& folder) {
      return has_package(folder / source.begin()->stem(), ".lean");
    });
    if (holder != folders.end()) deleted.push_back(*holder / source);
  }
  return deleted;
}

}  // namespace leantwin::fuzz
