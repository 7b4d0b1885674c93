#include "fuzz/audit/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

// So that it all fits one screen. JSON has every item.
constexpr std::size_t kClaimsShown = 3;
constexpr std::size_t kLinesShown = 6;
constexpr std::size_t kStepsShown = 12;

void add_lines(std::vector<Exhibit>& facts, std::string label, std::vector<std::string> lines,
               std::size_t most) {
  if (lines.size() > most + 1) {
    lines[most] = fmt::format("and {} more", lines.size() - most);
    lines.resize(most + 1);
  }
  for (std::string& line : lines) facts.push_back({std::exchange(label, {}), std::move(line)});
}

std::vector<std::string> names_of_axioms(std::span<const AxiomUse> axioms, bool allowed) {
  std::vector<std::string> names;
  for (const AxiomUse& axiom : axioms) {
    if (axiom.allowed == allowed) names.push_back(axiom.name);
  }
  return names;
}

std::vector<std::string> axiom_lines(std::span<const AxiomUse> axioms) {
  std::vector<std::string> lines;
  if (const auto allowed = names_of_axioms(axioms, true); !allowed.empty()) {
    lines.push_back(joined(allowed) + " (allowed)");
  }
  for (const AxiomUse& axiom : axioms) {
    if (axiom.allowed) continue;
    lines.push_back(fmt::format("{} : {} (NOT ALLOWED)", axiom.name, axiom.statement));
  }
  if (lines.empty()) lines.emplace_back("none");
  return lines;
}

std::string standing_text(const FalseClaim& claim) {
  switch (claim.standing) {
    case Standing::derived:
      return "derived";
    case Standing::assumed:
      return "an axiom";
    case Standing::undecided:
      return "the spec declines " + claim.obstacle;
    case Standing::failed:
      return "the spec rejects " + claim.obstacle;
    case Standing::unsafe:
      break;
  }
  return "unsafe or partial, so not checked";
}

bool is_clean_proof(const FalseClaim& claim) {
  return claim.standing == Standing::derived && names_of_axioms(claim.axioms, false).empty();
}

std::string conclusion_on(const FalseClaim& claim) {
  if (claim.standing == Standing::failed) {
    return fmt::format("It claims False, but does not prove it: {}.", standing_text(claim));
  }
  if (claim.standing == Standing::undecided) {
    return fmt::format("It claims False, and that is undecided: {}.", standing_text(claim));
  }
  const std::vector<std::string> culprits = names_of_axioms(claim.axioms, false);
  if (culprits.empty()) return fmt::format("It assumes False, as the axiom {}.", claim.name);
  return fmt::format("It gets False only from {} that {} not allowed: {}.",
                     culprits.size() == 1 ? "an axiom" : "axioms",
                     culprits.size() == 1 ? "is" : "are",
                     joined(std::span(culprits).first(std::min(culprits.size(), kLinesShown))));
}

std::string shortened_path(std::vector<std::string> path) {
  if (path.size() > kStepsShown) {
    const std::size_t cut = path.size() - kStepsShown;
    const auto middle = path.begin() + kStepsShown / 2;
    *middle = fmt::format("({} more)", cut + 1);
    path.erase(middle + 1, middle + 1 + std::ptrdiff_t(cut));
  }
  return joined(path, " > ");
}

}  // namespace

const FalseClaim* main_claim(const Audit& audit) {
  const auto found =
      std::find_if(audit.false_claims.begin(), audit.false_claims.end(),
                   [](const FalseClaim& claim) { return claim.standing != Standing::unsafe; });
  return found == audit.false_claims.end() ? nullptr : &*found;
}

Answer placed_answer(const FileAnswer& file) {
  Answer answer = file.answer;
  if (!file.declaration.empty()) {
    answer.verdict.message = fmt::format("at {}, {}", file.declaration, answer.verdict.message);
  }
  return answer;
}

bool proves_false(const Audit& audit) {
  return std::any_of(audit.false_claims.begin(), audit.false_claims.end(), is_clean_proof);
}

std::string conclusion(const Audit& audit) {
  if (!audit.is_read) return "It cannot be read as declarations, so it proves nothing.";
  if (proves_false(audit)) {
    return audit.unusual.empty()
               ? "The spec derives False from the allowed axioms."
               : "The spec derives what reads as False, but with names that are not Lean's.";
  }
  if (const FalseClaim* claim = main_claim(audit)) return conclusion_on(*claim);
  const Outcome outcome = audit.spec.answer.verdict.outcome();
  if (outcome == Outcome::accept) return "It does not claim False, and the spec accepts it.";
  return fmt::format("It does not claim False. The spec {}s {}.", to_string(outcome),
                     audit.spec.declaration);
}

std::vector<Exhibit> audit_facts(const Audit& audit) {
  std::vector<Exhibit> facts;
  if (!audit.is_read) return facts;
  if (audit.divergence) {
    facts.push_back(
        {"divergence", fmt::format("{} at {}", to_string(*audit.divergence), audit.divergent)});
  }
  std::vector<std::string> claims;
  for (const FalseClaim& claim : audit.false_claims) {
    claims.push_back(
        fmt::format("{} : {} ({})", claim.name, claim.statement, standing_text(claim)));
  }
  if (claims.empty()) claims.emplace_back("no");
  add_lines(facts, "claims False", std::move(claims), kClaimsShown);
  const FalseClaim* claim = main_claim(audit);
  add_lines(facts, claim != nullptr ? "its axioms" : "axioms used",
            axiom_lines(claim != nullptr ? claim->axioms : audit.axioms), kLinesShown);
  std::vector<std::string> unusual;
  for (const Exhibit& name : audit.unusual) unusual.push_back(name.label + ": " + name.text);
  if (unusual.empty()) unusual.emplace_back("none");
  add_lines(facts, "unusual names", std::move(unusual), kLinesShown);
  return facts;
}

std::vector<Exhibit> rejection_facts(const Rejection& rejection) {
  if (!rejection.explanation) return rejection.verdict.exhibits;
  const translate::Explanation& why = *rejection.explanation;
  std::vector<Exhibit> facts{{"rule", why.rule},
                             {"premise", why.premise},
                             {"path", shortened_path(why.path)},
                             {"subterm", why.subterm}};
  std::vector<std::string> context;
  const std::size_t hidden = why.context.size() - std::min(why.context.size(), kLinesShown);
  if (hidden > 0) context.push_back(fmt::format("({} further out)", hidden));
  for (const Exhibit& entry : std::span(why.context).subspan(hidden)) {
    context.push_back(entry.label + " : " + entry.text);
  }
  add_lines(facts, "context", std::move(context), kLinesShown);
  if (why.expected.empty() && why.found.empty()) {
    for (const Exhibit& exhibit : rejection.verdict.exhibits) {
      if (exhibit.text != why.subterm) facts.push_back(exhibit);
    }
  }
  facts.insert(facts.end(), {{"expected", why.expected}, {"found", why.found}});
  std::erase_if(facts, [](const Exhibit& fact) { return fact.text.empty(); });
  return facts;
}

Page audit_page(const Audit& audit, const std::string& file, std::span<const std::string> labels,
                const std::string& command) {
  const Outcome outcome = audit.spec.answer.verdict.outcome();
  const bool is_bad =
      outcome == Outcome::reject || audit.divergence || main_claim(audit) != nullptr;
  Page page{.title = "leantwin audit " + file,
            .headline = conclusion(audit),
            .tone = is_bad                       ? Tone::bad
                    : outcome == Outcome::accept ? Tone::good
                                                 : Tone::undecided,
            .facts = audit_facts(audit)};
  page.facts.insert(page.facts.begin(), {"declarations", with_commas(audit.declarations)});

  CaseView view{
      .title = audit.rejection ? audit.rejection->declaration : file,
      .badge = std::string(audit.divergence ? to_string(*audit.divergence) : to_string(outcome)),
      .commands = {{"Audit it again", command}}};
  for (std::size_t i = 0; i < labels.size(); ++i) {
    view.answers.push_back({labels[i], placed_answer(audit.others[i])});
  }
  view.answers.push_back({"spec", placed_answer(audit.spec)});
  if (audit.claims.refutation) {
    view.answers.push_back(
        {"claims", placed_answer({{*audit.claims.refutation}, audit.refuted_in})});
  }
  if (audit.rejection) {
    view.explanation = audit.rejection->explanation;
    view.text = audit.rejection->text;
  }
  page.sections.push_back({.heading = "Verdicts", .cases = {std::move(view)}});
  if (!audit.reduced.empty()) {
    page.sections.push_back(
        {.heading = "Reduced case",
         .cases = {{.title = audit.divergence ? audit.divergent : audit.rejection->declaration,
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
