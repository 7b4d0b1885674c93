#include "fuzz/campaign/overview.h"

#include <fmt/core.h>

#include <algorithm>

#include "fuzz/campaign/folder.h"
#include "fuzz/findings/wording.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

CaseView view_of(const std::string& folder, const Record& record, const Finding& finding) {
  const FailingCase& failing = finding.failing;
  CaseView view = finding.view;
  view.title = title_of(failing.cause, view.answers);
  view.badge = to_string(finding.severity());
  view.facts.insert(
      view.facts.begin(),
      {"meaning", fmt::format("{}: {}", to_string(failing.cause.kind), meaning_of(finding))});
  if (finding.known)
    view.facts.push_back(
        {"known", finding.known->empty() ? "with no reason given" : *finding.known});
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

Page overview(const std::string& folder, const Record& record,
              std::span<const std::string> missing_shards) {
  const Tally total = record.total();
  CaseSection failing{"Findings"};
  CaseSection lenient{"Lenient: these do not fail the campaign"};
  CaseSection known{"Known: these do not fail the campaign"};
  for (const Finding& finding : record.findings) {
    (record.fails(finding) ? failing
     : finding.known       ? known
                           : lenient)
        .cases.push_back(view_of(folder, record, finding));
  }
  Page page{.title = "leantwin campaign",
            .headline = counted(failing.cases.size(), "finding"),
            .tone = Tone::bad,
            .facts = facts_of(record, total),
            .timeline = record.timeline(),
            .sections = {failing},
            .tables = total.tables};
  if (failing.cases.empty() && record.is_vacuous()) {
    page.headline = "No findings, but the checker declined nearly all valid or all invalid cases";
  } else if (failing.cases.empty()) {
    const bool mostly_decided = total.undecided * 4 < total.cases;
    page.headline = mostly_decided ? "No findings" : "No findings, but little was decided";
    page.tone = mostly_decided && missing_shards.empty() ? Tone::good : Tone::undecided;
  }
  for (const auto& [section, word] : {std::pair(&lenient, "lenient"), {&known, "known"}}) {
    if (section->cases.empty()) continue;
    page.headline += fmt::format("; {} {}", section->cases.size(), word);
    page.sections.push_back(*section);
  }
  if (!missing_shards.empty()) {
    page.headline += "; " + counted(missing_shards.size(), "shard") + " missing";
    page.facts.push_back({"missing", joined(missing_shards, "\n")});
  }
  if (!record.runs.empty()) {
    const std::vector<Exhibit>& probe = record.runs.back().probe;
    page.facts.insert(page.facts.end(), probe.begin(), probe.end());
  }
  if (record.sample) {
    page.sections.push_back({.heading = std::string(kSampleHeading), .cases = {*record.sample}});
    page.sections.back().cases.front().title = "One case, as it was generated";
  }
  return page;
}

}  // namespace leantwin::fuzz
