// Shell completion, made from the commands' own descriptions.
#include <fmt/core.h>

#include <algorithm>

#include "fuzz/support/text.h"
#include "tools/cli/help.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

enum class Offer : std::uint8_t { nothing, files, folders, words };

Offer offer_for(const Option& option) {
  const std::string_view value = option.placeholder;
  if (value == "FILE" || value == "IN" || value == "OUT") return Offer::files;
  if (value == "DIR" || value == "PREFIX") return Offer::folders;
  return value.find('|') == std::string_view::npos ? Offer::nothing : Offer::words;
}

std::string with_replaced(std::string_view original, char from, char to) {
  std::string result(original);
  std::replace(result.begin(), result.end(), from, to);
  return result;
}

std::string offered_words(const Option& option) {
  return with_replaced(option.placeholder, '|', ' ');
}

// The first clause, in characters that no shell reads anything into.
std::string brief_help(std::string_view help) {
  std::string brief(help.substr(0, std::min(help.find(" ("), help.find(": `"))));
  std::erase_if(
      brief, [](char c) { return std::string_view("'`$[]:\\").find(c) != std::string_view::npos; });
  return brief;
}

std::string bash_offer(const Option& option) {
  switch (offer_for(option)) {
    case Offer::files:
      return "offer=(-f)";
    case Offer::folders:
      return "offer=(-d)";
    case Offer::words:
      return fmt::format("offer=(-W '{}')", offered_words(option));
    case Offer::nothing:
      break;
  }
  return "return";
}

std::string bash_script() {
  std::string names;
  std::string branches;
  for (const CommandEntry& entry : all_commands()) {
    const Described command(entry);
    std::string flags = "--help";
    std::string values;
    std::string operand = "return";
    for (const Option& option : command.usage.options) {
      if (option.names.empty()) {
        operand = bash_offer(option);
        continue;
      }
      flags += " " + with_replaced(option.names, ',', ' ');
      if (option.arity == Arity::flag) continue;
      values += fmt::format("        {}) {} ;;\n", with_replaced(option.names, ',', '|'),
                            bash_offer(option));
    }
    names += fmt::format("{} ", entry.name);
    branches += fmt::format(
        "    *:{})\n      case $3 in\n{}        *) if [[ $2 == -* ]]; then offer=(-W '{}'); else "
        "{}; fi ;;\n"
        "      esac ;;\n",
        entry.name, values, flags, operand);
  }
  return fmt::format(
      "_leantwin() {{\n  local -a offer\n  COMPREPLY=()\n"
      "  case $COMP_CWORD:${{COMP_WORDS[1]}} in\n    1:*) offer=(-W '{}--help --version') ;;\n{}"
      "    *) return ;;\n  esac\n"
      "  mapfile -t COMPREPLY < <(compgen \"${{offer[@]}}\" -- \"$2\")\n}}\n"
      "complete -o filenames -F _leantwin leantwin",
      names, branches);
}

std::string zsh_value(const Option& option) {
  const Offer offer = offer_for(option);
  if (offer == Offer::words) return fmt::format(":choice:({})", offered_words(option));
  const std::string_view action = offer == Offer::files     ? "_files"
                                  : offer == Offer::folders ? "_files -/"
                                                            : " ";
  return fmt::format(":{}:{}", option.placeholder, action);
}

std::string zsh_script() {
  std::string summaries;
  std::string branches;
  for (const CommandEntry& entry : all_commands()) {
    const Described command(entry);
    summaries += fmt::format("    '{}:{}'\n", entry.name, brief_help(command.usage.summary));
    branches += fmt::format("  {}) _arguments '--help[Describe this command]'", entry.name);
    for (const Option& option : command.usage.options) {
      const std::string_view again = option.arity > Arity::one ? "*" : "";
      const std::string value = option.arity == Arity::flag ? "" : zsh_value(option);
      for (const std::string_view name : fuzz::split(option.names, ',')) {
        const std::string help = name.empty() ? "" : "[" + brief_help(option.help) + "]";
        branches += fmt::format(" \\\n    '{}{}{}{}'", again, name, help, value);
      }
    }
    branches += " ;;\n";
  }
  return fmt::format(
      "#compdef leantwin\nif (( CURRENT == 2 )); then\n  local -a subcommands=(\n{}  )\n"
      "  _describe command subcommands\n  return\nfi\nshift words\n(( CURRENT-- ))\n"
      "case $words[1] in\n{}esac",
      summaries, branches);
}

std::string fish_value(const Option& option) {
  switch (offer_for(option)) {
    case Offer::files:
      return " -r -F";
    case Offer::folders:
      return " -x -a '(__fish_complete_directories)'";
    case Offer::words:
      return fmt::format(" -x -a '{}'", offered_words(option));
    case Offer::nothing:
      break;
  }
  return option.arity == Arity::flag ? "" : " -x";
}

std::string fish_script() {
  std::string script = "complete -c leantwin -f";
  for (const CommandEntry& entry : all_commands()) {
    const Described command(entry);
    script += fmt::format("\ncomplete -c leantwin -n __fish_use_subcommand -a {} -d '{}'",
                          entry.name, brief_help(command.usage.summary));
    for (const Option& option : command.usage.options) {
      script +=
          fmt::format("\ncomplete -c leantwin -n '__fish_seen_subcommand_from {}'", entry.name);
      for (const std::string_view name : fuzz::split(option.names, ',')) {
        if (name.empty()) continue;
        script += name.starts_with("--") ? fmt::format(" -l {}", name.substr(2))
                                         : fmt::format(" -s {}", name.substr(1));
      }
      script += fmt::format("{} -d '{}'", fish_value(option), brief_help(option.help));
    }
  }
  return script;
}

class CompletionCommand final : public Command {
 public:
  Usage usage() override {
    return {"Print a completion script for a shell",
            "An installed leantwin has them in place already.",
            "0",
            {{"Complete in this session of Bash", "source <(leantwin completion bash)"}},
            {required(choice("", "bash|zsh|fish", "The shell", shell_))}};
  }

  Exit run(Format format) override {
    const std::string script = shell_ == "bash"  ? bash_script()
                               : shell_ == "zsh" ? zsh_script()
                                                 : fish_script();
    if (format == Format::json) {
      print_json(json_for("completion").add("text", script));
    } else {
      print_line(script);
    }
    return Exit::success;
  }

 private:
  std::string shell_;
};

}  // namespace

std::unique_ptr<Command> completion_command() {
  return std::make_unique<CompletionCommand>();
}

}  // namespace leantwin::cli
