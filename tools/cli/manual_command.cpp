// The man page, made from the commands' own descriptions.
#include <fmt/core.h>

#include "fuzz/support/text.h"
#include "tools/cli/help.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

std::string roff(std::string_view prose) {
  std::vector<std::string> lines;
  for (const std::string_view line : fuzz::split(prose, '\n')) {
    std::string& escaped = lines.emplace_back(line.empty() ? ".PP" : "\\&");
    for (const char c : line) {
      constexpr std::string_view kSpecial = "\\-'`";
      constexpr std::string_view kEscapes[] = {"\\e", "\\-", "\\(aq", "\\(ga"};
      const std::size_t special = kSpecial.find(c);
      escaped += special == std::string_view::npos ? std::string_view(&c, 1) : kEscapes[special];
    }
  }
  return fuzz::joined(lines, "\n");
}

std::string manual_section(const Described& command) {
  const Usage& usage = command.usage;
  std::string page = fmt::format(".SS {}\n{}\n", roff(command.synopsis()),
                                 roff(fmt::format("{}. {}", usage.summary, usage.description)));
  for (const Option& option : usage.options) {
    page += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(spelling(option)), roff(option.help));
  }
  page += fmt::format(".PP\nExit status: {}\n", roff(command.statuses()));
  for (const Example& example : usage.examples) {
    page += fmt::format(".PP\n{}:\n.RS\n.EX\n{}\n.EE\n.RE\n", roff(example.purpose),
                        roff(example.command));
  }
  return page;
}

std::string man_page() {
  std::string page = fmt::format(
      ".TH LEANTWIN 1 \"\" \"leantwin {}\" \"User Commands\"\n"
      ".SH NAME\nleantwin \\- {}\n"
      ".SH SYNOPSIS\n.B leantwin\n.I COMMAND\n.RI [ ARGUMENT ...]\n.br\n"
      ".B leantwin \\-\\-help\n|\n.B \\-\\-version\n"
      ".SH DESCRIPTION\n{}\n.SH COMMANDS\n",
      LEANTWIN_VERSION, kTagline, roff(kOverview));
  for (const CommandEntry& entry : all_commands()) page += manual_section(Described(entry));
  return page +
         ".SH ENVIRONMENT\n"
         ".TP\n.B LEAN_PATH\nFolders of compiled modules.\n"
         ".TP\n.B LEAN_SYSROOT\nThe Lean toolchain, in place of elan's or the one on the path.\n"
         ".TP\n.B NO_COLOR\nIf it is not empty, output has no colour.\n"
         ".TP\n.B TMPDIR\nWhere exports for an external checker, and the old terms of a large "
         "library, are written.";
}

class ManualCommand final : public Command {
 public:
  Usage usage() override {
    return {"Print the man page",
            "It is in roff.",
            "0",
            {{"Read it without installing it", "leantwin manual | man -l -"}},
            {}};
  }

  Exit run(Format format) override {
    if (format == Format::json) {
      print_json(json_for("manual").add("text", man_page()));
    } else {
      print_line(man_page());
    }
    return Exit::success;
  }
};

}  // namespace

std::unique_ptr<Command> manual_command() {
  return std::make_unique<ManualCommand>();
}

}  // namespace leantwin::cli
