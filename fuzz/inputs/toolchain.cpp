#include "fuzz/inputs/toolchain.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <functional>

#include "fuzz/inputs/lookup.h"
#include "fuzz/support/text.h"
#include "fuzz/targets/shell.h"

namespace leantwin::fuzz {
namespace {

namespace fs = std::filesystem;

fs::path elan_toolchains() {
  const std::string home = environment_variable("ELAN_HOME");
  return (home.empty() ? fs::path(environment_variable("HOME")) / ".elan" : fs::path(home)) /
         "toolchains";
}

// elan keeps `leanprover/lean4:v4.33.0`, which may be short for that, in the folder
// `leanprover--lean4---v4.33.0`. A name is never taken as a path: a project must not choose what is
// trusted or run.
std::optional<Toolchain> elan_toolchain(const std::string& name) {
  if (name.empty()) return std::nullopt;
  const std::size_t colon = name.find(':');
  const std::string origin =
      colon == std::string::npos ? "leanprover/lean4" : name.substr(0, colon);
  const std::string version = name.substr(colon + 1);
  for (const std::string& spelling :
       {name, origin + ":" + version, origin + ":v" + version, origin + "-nightly:" + version}) {
    std::string folder;
    for (const char c : spelling) folder += c == '/' ? "--" : c == ':' ? "---" : std::string(1, c);
    if (auto toolchain = toolchain_at(elan_toolchains() / folder)) return toolchain;
  }
  return std::nullopt;
}

std::string pinned_name(const fs::path& folder) {
  std::string name = environment_variable("ELAN_TOOLCHAIN");
  if (!name.empty()) return name;
  if (const auto holder = nearest_holding(folder, {"lean-toolchain"})) {
    std::ifstream(*holder / "lean-toolchain") >> name;
  }
  return name;
}

std::optional<Toolchain> toolchain_on_path() {
  const std::string path = environment_variable("PATH");
  for (const fs::path folder : split(path, ':')) {
    const fs::path program = folder / "lean";
    if (folder.is_relative() || !is_file(program) || ::access(program.c_str(), X_OK) != 0) continue;
    if (auto toolchain = toolchain_at(real_path(program).parent_path().parent_path())) {
      return toolchain;
    }
    if (is_file(folder / "elan")) return std::nullopt;  // its proxy might start a download
    const ShellResult result =
        Shell().run("cd / && " + shell_quoted(program.native()) + " --print-prefix 2>/dev/null",
                    "/dev/null", {});
    return toolchain_at(split(result.output, '\n').front());
  }
  return std::nullopt;
}

std::optional<Toolchain> elan_default() {
  const std::vector<std::string> names =
      settings_in(elan_toolchains().parent_path() / "settings.toml", "default_toolchain");
  return names.empty() ? std::nullopt : elan_toolchain(names.front());
}

}  // namespace

std::string Toolchain::release() const {
  return release_of(library() / "Init.olean");
}

bool Toolchain::holds(const std::string& file) const {
  return !file.empty() && is_within(real_path(file), real_path(library()));
}

std::optional<Toolchain> toolchain_at(const fs::path& prefix) {
  if (prefix.empty()) return std::nullopt;
  Toolchain toolchain{real_path(prefix)};
  if (!is_file(toolchain.library() / "Init.olean")) return std::nullopt;
  return toolchain;
}

std::optional<Toolchain> find_toolchain(const fs::path& folder, const std::string& release) {
  std::vector<std::function<std::optional<Toolchain>()>> ways{
      [] { return toolchain_at(environment_variable("LEAN_SYSROOT")); },
      [&] { return elan_toolchain(pinned_name(folder)); }, toolchain_on_path, elan_default};
  if (!release.empty()) {
    for (const fs::path& prefix : entries_of(elan_toolchains())) {
      ways.emplace_back([prefix] { return toolchain_at(prefix); });
    }
  }
  for (const auto& way : ways) {
    std::optional<Toolchain> toolchain = way();
    if (toolchain && (release.empty() || toolchain->release() == release)) return toolchain;
  }
  return std::nullopt;
}

std::string release_of(const fs::path& module) {
  constexpr std::size_t kStampEnd = 40;
  std::string header(kStampEnd, '\0');
  if (is_file(module)) std::ifstream(module, std::ios::binary).read(header.data(), kStampEnd);
  if (!header.starts_with("olean")) return {};
  const bool is_old = header[5] == 1;
  std::string stamp = header.substr(is_old ? 6 : 7);
  // A toolchain's own modules are written by a stage whose patch number and suffix may differ.
  stamp.resize(std::min({stamp.size(), stamp.find('\0'), stamp.find('.', stamp.find('.') + 1)}));
  return stamp;
}

}  // namespace leantwin::fuzz
