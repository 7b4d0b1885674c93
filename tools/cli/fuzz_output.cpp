#include "tools/cli/fuzz_output.h"

#include <fmt/core.h>

#include <filesystem>

#include "fuzz/campaign/folder.h"
#include "fuzz/campaign/overview.h"
#include "fuzz/findings/wording.h"
#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

void print_fact(std::string_view label, std::string_view text) {
  for (const std::string_view line : fuzz::split(text, '\n')) {
    print_line(styled(Style::faint, fmt::format("  {:<13} ", printable(label))) + printable(line));
    label = {};
  }
}

// With commas between the items, in lines that fit a terminal.
std::string in_lines(const std::vector<std::string>& items) {
  constexpr std::size_t kLineWidth = 80;
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& item : items) {
    if (!text.empty()) {
      const bool fits = text.size() - line_start + item.size() + 2 <= kLineWidth;
      text += fits ? ", " : ",\n";
      if (!fits) line_start = text.size();
    }
    text += item;
  }
  return text;
}

void print_table(const fuzz::CountTable& table) {
  std::vector<std::string> fired;
  std::vector<std::string> never;
  for (const auto& [name, count] : table.rows) {
    if (count == 0) never.push_back(name);
    if (count > 0) fired.push_back(name + " " + fuzz::abbreviated(static_cast<double>(count)));
  }
  if (table.name == fuzz::kReplyTable || table.name == fuzz::kWithheldTable) {
    return print_line(styled(Style::strong, table.name) + ": " + printable(fuzz::joined(fired)));
  }
  print_line(styled(Style::strong, printable(table.name)) +
             fmt::format(": {} of {}", fired.size(), table.rows.size()));
  const bool is_of_the_input = table.name == fuzz::kFeatureTable || table.name == fuzz::kFaultTable;
  if (!fired.empty() && !is_of_the_input) print_fact("fired", in_lines(fired));
  if (!never.empty()) print_fact("never", in_lines(never));
}

void print_answers_of(const fuzz::CaseView& view) {
  for (const auto& [checker, answer] : view.answers) {
    const std::string& message = answer.verdict.message;
    print_fact(&checker == &view.answers.front().checker ? "verdicts" : "",
               checker + ": " + to_string(answer) + (message.empty() ? "" : ": " + message));
  }
}

void print_finding(const fuzz::CaseView& view) {
  print_line();
  print_line(styled(Style::bad, view.badge) + " " + styled(Style::strong, printable(view.title)));
  print_answers_of(view);
  for (const auto& [label, text] : view.facts) {
    if (label == "meaning" || label == "seen" || label == "file" || label == "note")
      print_fact(label, text);
  }
  print_fact("reproduce", view.commands.front().text);
}

// Those that do not fail the campaign get a line each.
void print_findings(const fuzz::Page& page) {
  for (const fuzz::CaseView& view : page.sections.front().cases) print_finding(view);
  for (const fuzz::CaseSection& section : std::span(page.sections).subspan(1)) {
    if (section.heading == fuzz::kSampleHeading) continue;
    print_line();
    print_line(styled(Style::strong, section.heading));
    for (const fuzz::CaseView& view : section.cases) print_fact(view.badge, view.title);
  }
}

void print_headline(const fuzz::Page& page) {
  const Style style = page.tone == fuzz::Tone::good  ? Style::good
                      : page.tone == fuzz::Tone::bad ? Style::bad
                                                     : Style::warning;
  print_line();
  print_line(styled(style, page.headline));
}

fuzz::JsonObject finding_json(const fuzz::CampaignResult& result, const fuzz::Finding& finding) {
  const fuzz::FailingCase& failing = finding.failing;
  fuzz::JsonArray seeds;
  for (const std::uint64_t seed : failing.seeds) seeds.add(seed);
  fuzz::JsonObject object;
  object.add("id", finding.id()).add("class", to_string(failing.cause.kind));
  object.add("severity", to_string(finding.severity()))
      .add("cause", title_of(failing.cause, finding.view.answers));
  object.add("reason",
             finding.reason() == Reason::none ? fuzz::Json() : to_string(finding.reason()));
  object.add("known", finding.known.has_value()).add("fails", result.record.fails(finding));
  const std::string lean = finding_path(result.folder, finding, ".lean");
  object.add("lean", std::filesystem::exists(lean) ? lean : fuzz::Json());
  object.add("file", finding_path(result.folder, finding, ".twin"));
  object.add("export", finding_path(result.folder, finding, ".ndjson"));
  object.add("reduced", finding.state == fuzz::FindingState::reduced);
  object.add("count", result.record.hits(finding)).add("case", failing.case_number);
  object.add("seconds", finding.seconds).add("seeds", seeds);
  object.add("command", reproduce_command(result.folder, finding));
  return object.add("replay", finding.replay_command);
}

}  // namespace

std::string status_text(const fuzz::CampaignStatus& status) {
  return fmt::format("{} cases, {:.0f} a second, {:.0f}% valid, {}{}",
                     fuzz::with_commas(status.cases), status.cases_per_second,
                     100 * status.valid_share, fuzz::counted(status.findings, "finding"),
                     status.reducing > 0 ? ", reducing" : "");
}

void print_campaign(const fuzz::CampaignResult& result) {
  const fuzz::Page page = overview(result.folder, result.record, result.missing_shards);
  for (const fuzz::CountTable& table : page.tables) print_table(table);
  print_findings(page);
  print_headline(page);
  for (const auto& [label, text] : page.facts) print_fact(label, text);
  if (result.cases_before > 0) {
    print_fact("resumed", "after " + fuzz::counted(result.cases_before, "case"));
  }
  if (result.interrupted) {
    print_fact("interrupted", "to resume, add --out " + fuzz::shell_quoted(result.folder));
  }
  print_fact("report", fuzz::report_path(result.folder));
}

void print_replay(const fuzz::CampaignResult& result) {
  if (const std::optional<fuzz::CaseView>& shown = result.record.sample) {
    for (const std::string_view line : fuzz::split(shown->text, '\n')) print_line(printable(line));
    for (const auto& [label, text] : shown->facts) print_fact(label, text);
    print_answers_of(*shown);
  }
  const fuzz::Page page = overview(result.folder, result.record);
  print_findings(page);
  print_headline(page);
  print_fact("report", fuzz::report_path(result.folder));
}

fuzz::JsonObject campaign_json(const fuzz::CampaignResult& result) {
  const fuzz::Tally total = result.record.total();
  fuzz::JsonArray findings;
  for (const fuzz::Finding& finding : result.record.findings) {
    findings.add(finding_json(result, finding));
  }
  fuzz::JsonObject exercised;
  for (const fuzz::CountTable& table : total.tables) {
    fuzz::JsonObject rows;
    for (const auto& [name, count] : table.rows) rows.add(name, count);
    exercised.add(table.name, rows);
  }
  fuzz::JsonObject object = json_for("fuzz");
  object.add("seed", result.seed ? fuzz::Json(*result.seed) : fuzz::Json());
  object.add("cases", total.cases).add("valid", total.valid).add("undecided", total.undecided);
  object.add("known", total.known).add("nodes", total.nodes);
  object.add("seconds", result.record.seconds()).add("findings", findings);
  object.add("resumed_after", result.cases_before).add("interrupted", result.interrupted);
  object.add("folder", result.folder).add("report", fuzz::report_path(result.folder));
  fuzz::JsonObject probe;
  if (!result.record.runs.empty()) {
    for (const auto& [label, text] : result.record.runs.back().probe) probe.add(label, text);
  }
  object.add("passed", result.record.passes()).add("probe", probe);
  object.add("missing_shards", fuzz::json_strings(result.missing_shards));
  return object.add("exercised", exercised);
}

}  // namespace leantwin::cli
