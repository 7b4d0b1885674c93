#include "tools/cli/help.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "fuzz/support/text.h"
#include "kernel/io/input.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

constexpr std::size_t kHelpWidth = 80;

// Continues a line that has reached column `indent`.
std::string wrapped(std::string_view paragraphs, std::size_t indent) {
  std::vector<std::string> lines;
  for (const std::string_view paragraph : fuzz::split(paragraphs, '\n')) {
    lines.emplace_back();
    for (const std::string_view word : fuzz::split(paragraph, ' ')) {
      if (indent + lines.back().size() + word.size() >= kHelpWidth) lines.emplace_back();
      if (!lines.back().empty()) lines.back() += ' ';
      lines.back() += word;
    }
  }
  return fuzz::joined(lines, "\n" + std::string(indent, ' '));
}

std::string help_row(std::string_view term, std::string_view meaning, std::size_t column) {
  std::string row = fmt::format("  {:{}}", term, column - 2);
  if (term.size() + 4 > column) row += "\n" + std::string(column, ' ');
  return row + wrapped(meaning, column) + "\n";
}

std::string help_heading(std::string_view title) {
  return "\n" + styled(Style::strong, std::string(title) + ":") + "\n";
}

}  // namespace

Described::Described(const CommandEntry& entry) : Described(entry.name, entry.make()) {}

Described::Described(std::string_view command_name, std::unique_ptr<Command> command)
    : Described(command_name, *command) {
  owned_ = std::move(command);
}

Described::Described(std::string_view command_name, Command& command)
    : name(command_name), usage(command.usage()) {
  usage.options.push_back(flag("--json", "Print one JSON object on standard output", json));
  std::stable_sort(
      usage.options.begin(), usage.options.end(),
      [](const Option& left, const Option& right) { return left.group < right.group; });
}

std::string Described::synopsis() const {
  std::string line = fmt::format("leantwin {}", name);
  for (const Option& option : usage.options) {
    if (option.names.empty()) {
      line += option.required ? " " + spelling(option) : " [" + spelling(option) + "]";
    } else if (option.required) {
      line += fmt::format(" {} {}", fuzz::split(option.names, ',').front(), option.placeholder);
    }
  }
  return line + " [OPTION...]";
}

std::string Described::statuses() const {
  return fmt::format("{}; 3 a wrong call, or a file that cannot be read or written.",
                     usage.statuses);
}

std::string spelling(const Option& option) {
  std::string result;
  for (const char c : option.names) result += c == ',' ? std::string(", ") : std::string(1, c);
  if (!result.empty() && !option.placeholder.empty()) result += ' ';
  result += option.placeholder;
  return option.arity == Arity::list ? result + "..." : result;
}

std::string version_text() {
  const std::span<const std::string_view> formats = io::formats_read();
  const std::vector<std::string> names(formats.begin(), formats.end());
  return fmt::format("leantwin {}\nreads: {}", LEANTWIN_VERSION, fuzz::joined(names));
}

std::string program_help() {
  constexpr std::size_t kColumn = 14;
  std::string page = fmt::format("{} leantwin COMMAND [ARGUMENT...]\n\n{}\n",
                                 styled(Style::strong, "Usage:"), wrapped(kOverview, 0));
  page += help_heading("Commands");
  for (const CommandEntry& entry : all_commands()) {
    page += help_row(entry.name, Described(entry).usage.summary, kColumn);
  }
  page += help_heading("Examples");
  page += "  leantwin fuzz\n  leantwin diff export.ndjson --against './my-checker < $IN'\n";
  return page +
         "\n`leantwin COMMAND --help` describes one; `leantwin --version` names the formats.";
}

std::string command_help(const Described& command) {
  constexpr std::size_t kColumn = 27;
  const Usage& usage = command.usage;
  std::string page =
      fmt::format("{} {}\n\n{}\n", styled(Style::strong, "Usage:"), command.synopsis(),
                  wrapped(fmt::format("{}. {}", usage.summary, usage.description), 0));
  page += help_heading(usage.examples.size() == 1 ? "Example" : "Examples");
  for (const Example& example : usage.examples) {
    page += fmt::format("  {}\n  {}\n", styled(Style::faint, fmt::format("# {}", example.purpose)),
                        example.command);
  }
  page += help_heading("Options");
  std::string_view group;
  for (const Option& option : usage.options) {
    if (std::exchange(group, option.group) != option.group) page += help_heading(group);
    page += help_row(spelling(option), option.help, kColumn);
  }
  return page + help_heading("Exit status") + "  " + wrapped(command.statuses(), 2);
}

}  // namespace leantwin::cli
