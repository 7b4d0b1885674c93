// Where a Lake project keeps things. Its configuration is read as text, and is never run.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace leantwin::fuzz {

class LakeProject {
 public:
  using Path = std::filesystem::path;

  // The project at or above `folder`. All below its `.lake` is part of it, dependencies too.
  static std::optional<LakeProject> around(const Path& folder);

  [[nodiscard]] const Path& root() const { return root_; }
  [[nodiscard]] Path library() const;  // of its own modules
  // That, and the one of each package in its manifest. Throws InputError.
  [[nodiscard]] std::vector<Path> libraries() const;
  [[nodiscard]] std::vector<Path> source_folders() const;

  // The sources that are newer than their modules, unless Lake's trace shows the same text.
  [[nodiscard]] std::vector<Path> changed_sources() const;
  // The sources that have no module, though Lake has tried to build their library.
  [[nodiscard]] std::vector<Path> unbuilt_sources() const;
  // The sources that are gone from a library, though their modules are still there.
  [[nodiscard]] std::vector<Path> deleted_sources() const;

 private:
  explicit LakeProject(Path root) : root_(std::move(root)) {}

  Path root_;
};

}  // namespace leantwin::fuzz
