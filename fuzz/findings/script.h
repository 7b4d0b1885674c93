// The shell script that shows a finding again, on any machine.
#pragma once

#include <string>
#include <string_view>

namespace leantwin::fuzz {

// It lies in the campaign's folder, above the scripts.
inline constexpr std::string_view kLocalPathsFile = ".paths";

struct Script {
  std::string text;
  // For kLocalPathsFile: where the program and the toolchains were, which holds where they still
  // are.
  std::string local_paths;
};

// `command` is as the shell takes it. `operands` follow it, and may use `$here` for the script's
// folder.
Script portable_script(std::string_view command, std::string_view operands);

}  // namespace leantwin::fuzz
