// A command describes its call once. Parsing, help, the man page and completion follow from that.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "tools/cli/option.h"

namespace leantwin::cli {

enum class Exit : std::uint8_t {
  success = 0,
  failure = 1,    // rejected, divergent, or not as expected
  undecided = 2,  // declined
  wrong_call = 3,
};

struct Example {
  std::string_view purpose;
  std::string_view command;
};

struct Usage {
  std::string_view summary;      // one line, in the imperative, with no full stop
  std::string_view description;  // plain sentences; a blank line parts paragraphs
  std::string_view statuses;     // as "0 no finding, 1 findings"; 3 is added
  std::vector<Example> examples;
  std::vector<Option> options;  // they write into the command; `--json` is added
};

enum class Format : bool { text, json };

class Command {
 public:
  virtual ~Command() = default;

  virtual Usage usage() = 0;

  // Any exception is reported as a wrong call, but std::bad_alloc, which is a decline. Under
  // Format::json, standard output gets one object and nothing else: see `print_json`.
  virtual Exit run(Format format) = 0;
};

struct CommandEntry {
  std::string_view name;
  std::unique_ptr<Command> (*make)();
};

// To add a command, declare its maker here and list it in commands.cpp.
std::unique_ptr<Command> audit_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> completion_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> corpus_command();
std::unique_ptr<Command> diff_command();
std::unique_ptr<Command> fuzz_command();
std::unique_ptr<Command> manual_command();
std::unique_ptr<Command> reduce_command();

std::vector<CommandEntry> all_commands();

}  // namespace leantwin::cli
