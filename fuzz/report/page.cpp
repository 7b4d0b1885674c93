#include "fuzz/report/page.h"

#include <fmt/core.h>

#include <span>
#include <string_view>

#include "fuzz/report/plot.h"
#include "fuzz/report/style.h"
#include "fuzz/support/text.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz {
namespace {

// A longer list starts folded, so that it can be taken in at a glance.
constexpr std::size_t kMostOpenCases = 3;

// Markup comes only from literals in this file, and all else passes through `text`.
class Html {
 public:
  Html& markup(std::string_view literal) {
    html_ += literal;
    return *this;
  }
  Html& text(std::string_view untrusted) { return markup(markup_escaped(untrusted)); }
  Html& element(std::string_view tag, std::string_view untrusted, std::string_view style = {}) {
    markup(style.empty() ? fmt::format("<{}>", tag)
                         : fmt::format(R"(<{} class="{}">)", tag, style));
    return text(untrusted).markup(fmt::format("</{}>\n", tag));
  }
  std::string take() { return std::move(html_); }

 private:
  std::string html_;
};

std::string_view style_of(Tone tone) {
  if (tone == Tone::undecided) return "undecided";
  return tone == Tone::good ? "good" : "bad";
}

Tone tone_of(const Answer& answer) {
  if (answer.crashed || answer.verdict.outcome() == Outcome::reject) return Tone::bad;
  return answer.verdict.accepted() ? Tone::good : Tone::undecided;
}

void write_list(Html& html, std::span<const Exhibit> items, std::string_view style) {
  if (items.empty()) return;
  html.markup(fmt::format(R"(<dl class="{}">)", style));
  for (const Exhibit& item : items) {
    if (!item.text.empty()) html.element("dt", item.label).element("dd", item.text);
  }
  html.markup("</dl>\n");
}

void write_answers(Html& html, std::span<const NamedAnswer> answers) {
  html.markup(R"(<div class="columns">)");
  for (const auto& [checker, answer] : answers) {
    html.markup(R"(<div class="answer">)").element("h3", checker);
    html.element("strong", to_string(answer), style_of(tone_of(answer)));
    if (!answer.verdict.message.empty()) html.element("p", answer.verdict.message);
    write_list(html, answer.verdict.exhibits, "terms");
    html.markup("</div>");
  }
  html.markup("</div>\n");
}

void write_explanation(Html& html, const translate::Explanation& explanation) {
  std::string context;
  for (const auto& [name, type] : explanation.context) {
    context += fmt::format("{}{} : {}", context.empty() ? "" : "\n", name, type);
  }
  const Exhibit items[] = {{"rule", explanation.rule},
                           {"premise", explanation.premise},
                           {"path", joined(explanation.path, " › ")},
                           {"subterm", explanation.subterm},
                           {"context", context},
                           {"expected", explanation.expected},
                           {"found", explanation.found}};
  html.element("h3", "The rule that fails");
  write_list(html, items, "terms");
}

void write_derivation(Html& html, const translate::Derivation& step, unsigned open_levels) {
  const auto write_conclusion = [&] {
    html.element("b", step.rule).element("code", step.conclusion);
    if (step.truncated) html.element("i", "(premises not shown)");
  };
  if (step.premises.empty()) {
    html.markup(R"(<div class="step">)");
    write_conclusion();
    html.markup("</div>");
    return;
  }
  html.markup(open_levels > 0 ? R"(<details class="step" open>)" : R"(<details class="step">)");
  html.markup("<summary>");
  write_conclusion();
  html.markup("</summary>");
  for (const translate::Derivation& premise : step.premises) {
    deep([&] { write_derivation(html, premise, open_levels > 0 ? open_levels - 1 : 0); });
  }
  html.markup("</details>");
}

void write_case(Html& html, const CaseView& view, bool open) {
  html.markup(open ? R"(<details class="case" open>)" : R"(<details class="case">)");
  html.markup("<summary>");
  if (!view.badge.empty()) {
    html.element("span", view.badge,
                 fmt::format("badge {}", view.tone ? style_of(*view.tone) : ""));
  }
  html.text(view.title).markup("</summary>\n");
  write_list(html, view.facts, "facts");
  write_list(html, view.terms, "terms");
  if (!view.text.empty()) html.element("pre", view.text);
  write_answers(html, view.answers);
  if (view.explanation) write_explanation(html, *view.explanation);
  if (!view.derivations.empty()) html.element("h3", "Derivation");
  for (const translate::Derivation& root : view.derivations) write_derivation(html, root, 1);
  for (const auto& [purpose, command] : view.commands) {
    html.element("h3", purpose).element("pre", command);
  }
  html.markup("</details>\n");
}

void write_section(Html& html, const CaseSection& section) {
  if (section.cases.empty() && section.if_empty.empty()) return;
  html.element("h2", section.heading);
  if (section.cases.empty()) html.element("p", section.if_empty);
  for (const CaseView& view : section.cases) {
    write_case(html, view, section.cases.size() <= kMostOpenCases || view.tone == Tone::bad);
  }
}

void write_plots(Html& html, std::span<const Moment> timeline) {
  if (timeline.empty()) return;
  const auto write_figure = [&](std::string_view title, auto total, LineShape shape) {
    html.markup("<figure>").element("figcaption", title);
    html.markup(plot(title, timeline, total, shape)).markup("</figure>\n");
  };
  html.markup(R"(<div class="columns">)");
  write_figure("Cases over time", &Moment::cases, LineShape::sloped);
  write_figure("Findings over time", &Moment::findings, LineShape::stepped);
  html.markup("</div>\n");
}

void write_tables(Html& html, std::span<const CountTable> tables) {
  if (tables.empty()) return;
  html.element("h2", "What was exercised").markup(R"(<div class="tables">)");
  for (const CountTable& table : tables) {
    html.markup("<table>").element("caption", table.name);
    for (const auto& [name, count] : table.rows) {
      html.markup(count == 0 ? R"(<tr class="undecided">)" : "<tr>").element("td", name);
      html.element("td", count == 0 ? "never" : with_commas(count)).markup("</tr>");
    }
    html.markup("</table>\n");
  }
  html.markup("</div>\n");
}

}  // namespace

std::string to_html(const Page& page) {
  Html html;
  html.markup(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
)");
  html.element("title", page.title);
  html.markup("<style>").markup(kPageStyle).markup("</style></head><body>\n");
  html.element("h1", page.title);
  html.element("p", page.headline, fmt::format("headline {}", style_of(page.tone)));
  write_list(html, page.facts, "facts");
  write_plots(html, page.timeline);
  for (const CaseSection& section : page.sections) write_section(html, section);
  write_tables(html, page.tables);
  return html.markup("</body></html>\n").take();
}

}  // namespace leantwin::fuzz
