// Finds an installed Lean, as `lake env` would, without running anything of a project's.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace leantwin::fuzz {

struct Toolchain {
  std::filesystem::path prefix;  // with links followed

  [[nodiscard]] std::filesystem::path program() const { return prefix / "bin/lean"; }
  [[nodiscard]] std::filesystem::path library() const { return prefix / "lib/lean"; }
  [[nodiscard]] std::string release() const;

  // Whether `file` is one of its own modules.
  [[nodiscard]] bool holds(const std::string& file) const;
};

std::optional<Toolchain> toolchain_at(const std::filesystem::path& prefix);

// The first of: LEAN_SYSROOT; elan's toolchain for ELAN_TOOLCHAIN or for the `lean-toolchain` file
// at or above `folder`; the `lean` on the path; elan's default. If `release` is not empty, only a
// toolchain of that release will do, and any other of elan's is tried too.
std::optional<Toolchain> find_toolchain(const std::filesystem::path& folder,
                                        const std::string& release = {});

// The Lean that wrote a module, as "4.33", or as a commit for an old one. Empty if it does not say.
std::string release_of(const std::filesystem::path& module);

}  // namespace leantwin::fuzz
