#include "tools/cli/program.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "kernel/term/memory.h"
#include "tools/cli/help.h"
#include "tools/cli/parser.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

using Arguments = std::vector<std::string>;

Arguments arguments_of(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

int status_of(std::string_view name, const Arguments& arguments, const std::function<Exit()>& run) {
  const auto report = [&](std::string_view message) {
    print_error(message);
    if (std::find(arguments.begin(), arguments.end(), "--json") != arguments.end()) {
      print_json(json_for(name).add("error", message));
    }
  };
  // If this is inherited as ignored, the status of a child is lost.
  std::signal(SIGCHLD, SIG_DFL);
  Exit status = Exit::wrong_call;
  try {
    on_fatal_lack_of_memory([] {
      std::fputs("leantwin: declined: out of memory\n", stderr);
      std::_Exit(static_cast<int>(Exit::undecided));
    });
    prepare_for_memory_limits();
    status = run();
  } catch (const std::bad_alloc&) {
    report("declined: out of memory");
    status = Exit::undecided;
  } catch (const std::exception& error) {
    report(error.what());
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    print_error(fmt::format("cannot write standard output: {}", std::strerror(errno)));
    status = Exit::wrong_call;
  }
  return static_cast<int>(status);
}

Exit parse_and_run(std::string_view name, Command& command, const Arguments& arguments) {
  const Described described(name, command);
  try {
    if (parse_arguments(described.usage.options, arguments) == Parsed::help) {
      print_line(command_help(described));
      return Exit::success;
    }
  } catch (const WrongCall& error) {
    throw WrongCall(fmt::format("{}\nusage: {}\n`leantwin {} --help` says more.", error.what(),
                                described.synopsis(), name));
  }
  return command.run(described.json ? Format::json : Format::text);
}

CommandEntry find_command(const std::string& name) {
  std::string names;
  for (const CommandEntry& entry : all_commands()) {
    if (entry.name == name) return entry;
    names += fmt::format(" {}", entry.name);
  }
  throw WrongCall(
      fmt::format("`{}` is not a command; the first argument is one of:{}", name, names));
}

Exit dispatch(const Arguments& arguments) {
  if (arguments.empty()) {
    print_line(program_help());
    return Exit::wrong_call;
  }
  const std::string& first = arguments.front();
  const Arguments rest(arguments.begin() + 1, arguments.end());
  if (first == "--version" || first == "-V") {
    print_line(version_text());
  } else if (first == "--help" || first == "-h" || first == "help") {
    print_line(rest.empty() ? program_help() : command_help(Described(find_command(rest.front()))));
  } else {
    // It is never destroyed, so no time goes on taking a large library apart. A pointer to it
    // stays, or a leak checker would report it.
    static Command* volatile running = nullptr;
    running = find_command(first).make().release();
    return parse_and_run(first, *running, rest);
  }
  return Exit::success;
}

}  // namespace

int run_program(int argc, char** argv) {
  const Arguments arguments = arguments_of(argc, argv);
  return status_of(arguments.empty() ? "" : arguments.front(), arguments,
                   [&] { return dispatch(arguments); });
}

int run_command(std::string_view name, Command& command, int argc, char** argv) {
  const Arguments arguments = arguments_of(argc, argv);
  return status_of(name, arguments, [&] { return parse_and_run(name, command, arguments); });
}

}  // namespace leantwin::cli
