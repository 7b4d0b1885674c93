#include "fuzz/campaign/overview.h"

#include <fmt/core.h>

#include <algorithm>

#include "fuzz/campaign/folder.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

std::string meaning_of(const Cause& cause) {
  switch (cause.kind) {
    case FindingClass::unsound:
      return cause.reason == to_string(Reason::record_mismatch)
                 ? "the kernel accepted a wrong redundant field, which is harmless only if it "
                   "never uses that field"
                 : "the kernel accepted what the spec cannot derive";
    case FindingClass::incomplete:
      return "the kernel refused something that has a derivation";
    case FindingClass::crash:
      return "a checker crashed or did not end";
    case FindingClass::refuted:
      return "the spec refuted an answer that the kernel computed on its way";
    case FindingClass::unstable:
      return "the verdict changed under something that must not change it";
    case FindingClass::shared_rejection:
      return "both checkers rejected a case that was built to be valid";
    case FindingClass::shared_acceptance:
      return "both checkers accepted a case that was built to be invalid";
    case FindingClass::unexpected:
      return "the built-in kernel declined without need, or went against how the case was built";
  }
  return {};
}

CaseView view_of(const std::string& folder, const Record& record, const Finding& finding) {
  const FailingCase& failing = finding.failing;
  CaseView view = finding.view;
  view.title = title_of(failing.cause);
  view.badge = to_string(failing.cause.kind);
  view.facts.insert(view.facts.begin(), {"meaning", meaning_of(failing.cause)});
  const std::string first =
      failing.case_number == 0 ? "the prelude" : "case " + with_commas(failing.case_number);
  view.facts.push_back(
      {"seen", fmt::format("{}, first in {}, after {:.1f} s", counted(record.hits(finding), "time"),
                           first, finding.seconds)});
  view.facts.push_back(
      {"file", finding_path(folder, finding, ".twin") +
                   (finding.state == FindingState::reduced ? "" : ", not reduced")});
  view.commands = {{"Reproduce", reproduce_command(folder, finding)}};
  if (!finding.diff_command.empty()) {
    view.commands.push_back({"Replay the case as it was generated", finding.replay_command});
  }
  return view;
}

std::string describe_runs(const std::vector<Run>& runs) {
  std::string text;
  for (const Run& run : runs) {
    text += fmt::format("{}--seed {}", text.empty() ? "" : "\n", run.seed);
    if (run.shard.count > 1)
      text += fmt::format(" --shard {}/{}", run.shard.index, run.shard.count);
    text += run.subject;
  }
  return text;
}

std::vector<Exhibit> facts_of(const Record& record, const Tally& total) {
  const auto share = [&](std::uint64_t part) {
    return fmt::format("{} ({:.1f}%)", with_commas(part), 100 * total.per_case(part));
  };
  const double rate = static_cast<double>(total.cases) / std::max(record.seconds(), 1e-3);
  return {{"cases",
           fmt::format("{} in {:.1f} s, {} a second, of {:.0f} nodes on average",
                       with_commas(total.cases), record.seconds(),
                       with_commas(static_cast<std::uint64_t>(rate)), total.per_case(total.nodes))},
          {"valid", share(total.valid)},
          {"undecided", share(total.undecided)},
          {"known gaps", share(total.known)},
          {"options", describe_runs(record.runs)}};
}

}  // namespace

Page overview(const std::string& folder, const Record& record) {
  const Tally total = record.total();
  Page page{.title = "leantwin campaign",
            .headline = counted(record.findings.size(), "finding"),
            .tone = Tone::bad,
            .facts = facts_of(record, total),
            .timeline = record.timeline(),
            .tables = total.tables};
  if (record.findings.empty()) {
    const bool mostly_decided = total.undecided * 4 < total.cases;
    page.headline = mostly_decided ? "No findings" : "No findings, but little was decided";
    page.tone = mostly_decided ? Tone::good : Tone::undecided;
  }
  CaseSection findings{"Findings"};
  for (const Finding& finding : record.findings) {
    findings.cases.push_back(view_of(folder, record, finding));
  }
  page.sections.push_back(std::move(findings));
  if (record.sample) {
    page.sections.push_back({.heading = "A sample", .cases = {*record.sample}});
    page.sections.back().cases.front().title = "One case, as it was generated";
  }
  return page;
}

}  // namespace leantwin::fuzz
