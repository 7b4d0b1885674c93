// The only file that includes CLI11, which is slow to compile.
#include "tools/cli/parser.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

namespace leantwin::cli {
namespace {

CLI::Option* declare_option(CLI::App& app, const Option& option) {
  std::string names(option.names.empty() ? option.placeholder : option.names);
  if (names.find('|') != std::string::npos) names = "CHOICE";
  if (option.arity == Arity::flag) {
    return app.add_flag_callback(names, [&option] { option.set({}); })->disable_flag_override();
  }
  const CLI::callback_t set_each = [&option, names](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) option.set(value);
    } catch (const WrongCall& error) {
      throw WrongCall(names.substr(names.find(',') + 1) + ": " + error.what());
    }
    return true;
  };
  // A list such as `--only A B FILE` leaves its last word only to an operand that is required.
  CLI::Option* declared =
      app.add_option(names, set_each)->required(option.required || option.names.empty());
  declared->type_name(std::string(option.placeholder));
  if (option.arity == Arity::list) declared->expected(1, -1)->allow_extra_args();
  if (option.arity != Arity::one || !option.names.empty()) declared->take_all();
  if (const std::vector<std::string> words =
          CLI::detail::split(std::string(option.placeholder), '|');
      words.size() > 1) {
    declared->check(CLI::IsMember(words));
  }
  return declared;
}

void declare_options(CLI::App& app, std::span<const Option> options) {
  std::vector<CLI::Option*> declared;
  for (const Option& option : options) declared.push_back(declare_option(app, option));
  for (std::size_t index = 0; index < options.size(); ++index) {
    if (!options[index].needs.empty()) declared[index]->needs(std::string(options[index].needs));
    for (const std::string_view name : options[index].excludes) {
      if (CLI::Option* other = app.get_option_no_throw(std::string(name)))
        declared[index]->excludes(other);
    }
  }
}

}  // namespace

Parsed parse_arguments(std::span<const Option> options, std::vector<std::string> arguments) {
  CLI::App app;
  app.allow_extras();
  declare_options(app, options);
  const std::string last = arguments.empty() ? "" : arguments.back();
  std::reverse(arguments.begin(), arguments.end());
  std::string problem;
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    return Parsed::help;
  } catch (const CLI::ArgumentMismatch& error) {
    const CLI::Option* unfinished = app.get_option_no_throw(last);
    const bool lacks_value = unfinished != nullptr && unfinished->get_items_expected_min() > 0;
    problem = lacks_value ? last + " needs a value" : error.what();
  } catch (const CLI::RequiredError& error) {
    if (std::ranges::any_of(options, &Option::required)) problem = error.what();
  } catch (const CLI::ParseError& error) {
    problem = error.what();
  }
  // A stray word is the likelier cause of whatever else went wrong.
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    throw WrongCall((extra.starts_with('-') ? "unknown option " : "unexpected argument ") + extra);
  }
  if (!problem.empty()) throw WrongCall(problem);
  return Parsed::run;
}

}  // namespace leantwin::cli
