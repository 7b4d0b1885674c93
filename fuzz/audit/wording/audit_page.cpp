#include "fuzz/audit/wording/audit_page.h"

#include "fuzz/audit/wording/conclusion.h"
#include "fuzz/audit/wording/facts.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

CaseSection claims_section(const Audit& audit) {
  constexpr std::size_t kMostOnPage = 500;
  const ShownClaims shown = claims_to_show(audit, kMostOnPage);
  CaseSection section{"What was asked about"};
  if (shown.left_out > 0) section.heading += ", less " + with_commas(shown.left_out) + " more";
  for (const AuditedClaim* claim : shown.claims) {
    section.cases.push_back({.title = claim_title(*claim),
                             .badge = std::string(result_in_words(*claim)),
                             .tone = tone_of(*claim),
                             .terms = claim_facts(*claim)});
  }
  return section;
}

CaseSection verdicts_section(const Audit& audit, const std::string& file,
                             const std::string& command) {
  if (!audit.has_checked_anything()) return {};
  CaseView view{
      .title = audit.rejection ? audit.rejection->declaration : file,
      .badge = std::string(audit.divergence ? to_string(audit.divergence->kind)
                                            : to_string(audit.spec.answer.verdict.outcome())),
      .commands = {{"Audit it again", command}}};
  for (const FileAnswer& other : audit.others) {
    view.answers.push_back({other.checker, placed_answer(other)});
  }
  view.answers.push_back({"spec", placed_answer(audit.spec)});
  if (audit.claims.refutation) {
    view.answers.push_back(
        {"claims", placed_answer({{}, {*audit.claims.refutation}, audit.refuted_in})});
  }
  if (audit.rejection) {
    view.explanation = audit.rejection->explanation;
    view.text = audit.rejection->text;
  }
  return {.heading = "Whether it is well typed", .cases = {std::move(view)}};
}

}  // namespace

Page audit_page(const Audit& audit, const std::string& file, const std::string& command) {
  const Conclusion conclusion = conclusion_of(audit);
  Page page{.title = "leantwin audit " + file,
            .headline = conclusion.text,
            .tone = conclusion.tone,
            .facts = audit_facts(audit),
            .sections = {claims_section(audit), verdicts_section(audit, file, command)}};
  std::string counts = with_commas(audit.declarations);
  if (audit.skipped > 0) counts += ", of which " + with_commas(audit.skipped) + " skipped";
  if (audit.trusted > 0) {
    counts += "; " + with_commas(audit.trusted) + " of the toolchain's own were trusted";
  }
  page.facts.insert(page.facts.begin(), {"declarations", counts});
  if (!audit.reduced.empty()) {
    page.sections.push_back(
        {.heading = "Reduced case",
         .cases = {{.title = audit.divergence ? audit.divergence->declaration
                                              : audit.rejection.value().declaration,
                    .text = audit.reduced}}});
  }
  if (!audit.derivations.empty()) page.sections.push_back({"Derivations"});
  for (const NamedDerivation& derivation : audit.derivations) {
    page.sections.back().cases.push_back({.title = derivation.declaration,
                                          .badge = derivation.trees.empty() ? "none" : "derived",
                                          .derivations = derivation.trees});
  }
  return page;
}

}  // namespace leantwin::fuzz
