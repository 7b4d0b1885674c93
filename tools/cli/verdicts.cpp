#include "tools/cli/verdicts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "fuzz/support/text.h"
#include "kernel/term/print.h"

namespace leantwin::cli {

Exit exit_for(Outcome outcome) {
  if (outcome == Outcome::accept) return Exit::success;
  return outcome == Outcome::reject ? Exit::failure : Exit::undecided;
}

Style style_of(Outcome outcome) {
  constexpr std::array kStyles{Style::good, Style::bad, Style::warning, Style::faint};
  return kStyles.at(static_cast<std::size_t>(outcome));
}

Style style_of(fuzz::Class kind) {
  if (is_divergence(kind)) return Style::bad;
  if (kind == fuzz::Class::agree) return Style::good;
  return kind == fuzz::Class::skipped ? Style::faint : Style::warning;
}

std::string_view past_tense(Outcome outcome) {
  constexpr std::array<std::string_view, 4> kWords{"accepted", "rejected", "declined", "skipped"};
  return kWords.at(static_cast<std::size_t>(outcome));
}

std::string input_label(const std::string& input) {
  return input == "-" ? "standard input" : printable(input);
}

std::string declaration_label(const Declaration& declaration, const Origin& origin) {
  if (origin.path.empty()) return abridged(to_string(name_of(declaration)));
  return abridged(fmt::format("{} in {}", to_string(origin.name), to_string(origin.module)));
}

fuzz::JsonObject& add_declaration(fuzz::JsonObject& object, const Declaration& declaration,
                                  const Origin& origin) {
  object.add("name", to_string(name_of(declaration)));
  return origin.path.empty() ? object : object.add("module", to_string(origin.module));
}

void print_exhibits(std::span<const Exhibit> exhibits, std::size_t indent) {
  std::size_t width = 0;
  for (const Exhibit& exhibit : exhibits) width = std::max(width, abridged(exhibit.label).size());
  for (const Exhibit& exhibit : exhibits) {
    const std::string label = fmt::format("{:{}}", abridged(exhibit.label), width);
    print_line(fmt::format("{}{}  {}", std::string(indent, ' '), styled(Style::faint, label),
                           abridged(exhibit.text)));
  }
}

std::size_t label_width(std::span<const std::string> labels) {
  constexpr std::size_t kWidest = 40;
  std::size_t width = std::string_view("claims").size();
  for (const std::string& label : labels) width = std::max(width, std::min(label.size(), kWidest));
  return width;
}

void print_answer(std::string_view label, std::size_t width, const fuzz::Answer& answer) {
  const Verdict& verdict = answer.verdict;
  const Style style = answer.crashed ? Style::bad : style_of(verdict.outcome());
  print_line(fmt::format("  {:{}}  {}{}{}", label, width, styled(style, to_string(answer)),
                         verdict.message.empty() ? "" : ": ", abridged(verdict.message)));
  print_exhibits(verdict.exhibits, 6);
}

fuzz::JsonObject& add_answer(fuzz::JsonObject& object, const fuzz::Answer& answer) {
  const Verdict& verdict = answer.verdict;
  object.add("verdict", answer.crashed ? "crash" : to_string(verdict.outcome()));
  if (verdict.accepted()) return object;
  fuzz::JsonArray terms;
  for (const Exhibit& exhibit : verdict.exhibits) {
    terms.add(fuzz::JsonObject().add("label", exhibit.label).add("text", exhibit.text));
  }
  return object.add("reason", answer.crashed ? fuzz::Json() : to_string(verdict.reason))
      .add("message", verdict.message)
      .add("terms", terms);
}

fuzz::JsonObject answer_json(const fuzz::Answer& answer) {
  fuzz::JsonObject object;
  return add_answer(object, answer);
}

void Assumptions::print() const {
  const auto note = [](const std::string& text) {
    print_line(styled(Style::warning, "note:") + " " + text);
  };
  if (trusted_imports > 0) {
    note(fmt::format("the imports were trusted ({}); --fresh checks them too",
                     fuzz::counted(trusted_imports, "declaration")));
  }
  if (declined > 0) {
    note(fmt::format("{} assumed, unchecked, by whatever came later",
                     fuzz::counted(declined, "declined declaration")));
  }
  if (primitives_allowed) {
    note(primitives.empty() ? "--assume-primitives was given, but no primitive had to be assumed"
                            : "primitives assumed, not verified: " + fuzz::joined(primitives));
  }
  if (conjectures) note("conjectures assumed: the spec may have used subject reduction");
}

void Assumptions::add_to(fuzz::JsonObject& object) const {
  object.add("trusted", trusted_imports)
      .add("assumed", declined)
      .add("assumed_primitives", fuzz::json_strings(primitives))
      .add("assumed_conjectures", conjectures);
}

std::string claims_summary(const fuzz::ClaimReport& claims) {
  return fmt::format("{} derived, {} undecided, {} refuted", claims.derived, claims.undecided,
                     claims.refuted);
}

fuzz::JsonObject claims_json(const fuzz::ClaimReport& claims) {
  return fuzz::JsonObject()
      .add("derived", claims.derived)
      .add("undecided", claims.undecided)
      .add("refuted", claims.refuted);
}

}  // namespace leantwin::cli
