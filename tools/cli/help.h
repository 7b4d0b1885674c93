// The words that describe the program, and their layout for `--help`.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "tools/cli/command.h"

namespace leantwin::cli {

inline constexpr std::string_view kTagline = "a differential tester for Lean 4 kernels";
inline constexpr std::string_view kOverview =
    "leantwin checks Lean 4 declarations twice: with a fast kernel, and with a small spec that "
    "accepts only what it can derive by the rules of the type theory. It reports where the two, or "
    "the spec and any other checker, part.\n\n"
    "A FILE is an NDJSON export from lean4export (plain, gzip, xz or zstd), a .twin text, an "
    ".olean file, a module name, or - for standard input.";

// A command, with all its options: its own, and `--json`.
struct Described {
  Described(std::string_view command_name, Command& command);
  explicit Described(const CommandEntry& entry);
  Described(const Described&) = delete;
  Described& operator=(const Described&) = delete;

  std::string_view name;
  Usage usage;
  bool json = false;

  // As "leantwin reduce FILE -o OUT [OPTION...]".
  [[nodiscard]] std::string synopsis() const;
  [[nodiscard]] std::string statuses() const;

 private:
  Described(std::string_view command_name, std::unique_ptr<Command> command);

  std::unique_ptr<Command> owned_;  // the options refer to it
};

// As "-j, --jobs N" or "FILE...".
std::string spelling(const Option& option);

std::string version_text();
std::string program_help();
std::string command_help(const Described& command);

}  // namespace leantwin::cli
