#include "fuzz/findings/script.h"

#include <fmt/core.h>

#include <vector>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

// Of a command whose words went through `shell_quoted`. They stay quoted.
std::vector<std::string> shell_words(std::string_view command) {
  std::vector<std::string> words(1);
  bool quoted = false;
  for (const char letter : command) {
    if (letter == ' ' && !quoted) {
      words.emplace_back();
      continue;
    }
    if (letter == '\'' && (quoted || !words.back().ends_with('\\'))) quoted = !quoted;
    words.back() += letter;
  }
  return words;
}

}  // namespace

Script portable_script(std::string_view command, std::string_view operands) {
  Script script;
  std::string notes;
  const auto replace = [&](std::string& word, std::string_view variable, std::string_view fallback,
                           std::string_view meaning) {
    script.local_paths +=
        fmt::format("[ -n \"${0}\" ] || [ ! -e {1} ] || {0}={1}\n", variable, word);
    notes += fmt::format("# Set {} to {}.\n", variable, meaning);
    word = fmt::format("\"${{{}:{}}}\"", variable, fallback);
  };
  std::vector<std::string> words = shell_words(command);
  const std::string program = file_name_from(split(words[0], '/').back());
  replace(words[0], "LEANTWIN",
          "-" + program.substr(0, program.size() - (words[0].ends_with('\'') ? 1 : 0)),
          "the program, unless it is on the PATH");
  for (std::size_t next = 1; next + 1 < words.size(); ++next) {
    if (words[next] == "--against-lean") {
      replace(words[++next], "LEAN_PREFIX", "-$(lean --print-prefix)",
              "the toolchain, unless its `lean` is on the PATH");
    } else if (words[next] == "--baseline-lean") {
      replace(words[++next], "BASELINE_PREFIX", "?", "the baseline's toolchain");
    }
  }
  script.text = fmt::format(
      "#!/bin/sh\n# Exits with 1 for as long as the finding stands.\n{0}here=$(dirname \"$0\")\n"
      "[ ! -f \"$here/../{1}\" ] || . \"$here/../{1}\"\n{2}{3}\n",
      notes, kLocalPathsFile, joined(words, " "), operands);
  return script;
}

}  // namespace leantwin::fuzz
