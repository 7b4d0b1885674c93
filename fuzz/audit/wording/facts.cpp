#include "fuzz/audit/wording/facts.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

#include "fuzz/audit/declarations.h"
#include "fuzz/audit/wording/conclusion.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

// So that it all fits one screen. JSON has every item.
constexpr std::size_t kClaimsShown = 3;
constexpr std::size_t kLinesShown = 6;

void add_lines(std::vector<Exhibit>& facts, std::string label, std::vector<std::string> lines,
               std::size_t most) {
  if (lines.size() > most + 1) {
    lines[most] = fmt::format("and {} more", lines.size() - most);
    lines.resize(most + 1);
  }
  for (std::string& line : lines) facts.push_back({std::exchange(label, {}), std::move(line)});
}

std::vector<std::string> axiom_lines(std::span<const AxiomUse> axioms) {
  std::vector<std::string> allowed;
  std::vector<std::string> lines;
  for (const AxiomUse& axiom : axioms) {
    if (axiom.allowed) {
      allowed.push_back(axiom.name);
    } else {
      lines.push_back(fmt::format("{} : {} (NOT ALLOWED)", axiom.name, axiom.statement));
    }
  }
  if (!allowed.empty()) lines.insert(lines.begin(), joined(allowed) + " (allowed)");
  if (lines.empty()) lines.emplace_back("none");
  return lines;
}

std::string standing_text(const AuditedClaim& claim) {
  if (claim.result == Result::unsafe) return "unsafe or partial, so not checked";
  if (const Obstacle* rejected = claim.obstacle(Result::failed)) {
    return "the spec rejects " + rejected->name;
  }
  if (claim.result == Result::assumed) return "an axiom";
  if (const Obstacle* declined = claim.obstacle(Result::undecided)) {
    return "the spec declines " + declined->name;
  }
  return claim.derives_false() ? "derived" : "from an axiom that is not allowed";
}

std::string obstacle_text(const Obstacle& obstacle) {
  const std::string path = shortened_path(obstacle.path);
  if (obstacle.result == Result::unusual_names) {
    return fmt::format("{}, where {} is not Lean's", path, obstacle.name);
  }
  return fmt::format("{}, which the spec {} ({})", path,
                     obstacle.result == Result::failed ? "rejects" : "declines", obstacle.cause);
}

}  // namespace

Answer placed_answer(const FileAnswer& file) {
  Answer answer = file.answer;
  if (!file.declaration.empty()) {
    answer.verdict.message = fmt::format("at {}, {}", file.declaration, answer.verdict.message);
  }
  return answer;
}

std::vector<Exhibit> audit_facts(const Audit& audit) {
  std::vector<Exhibit> facts;
  if (!audit.is_read) return facts;
  if (audit.divergence) {
    facts.push_back({"divergence", fmt::format("{} at {}", to_string(audit.divergence->kind),
                                               audit.divergence->declaration)});
  }
  std::vector<std::string> claims;
  for (const AuditedClaim& claim : audit.false_claims) {
    claims.push_back(
        fmt::format("{} : {} ({})", claim.name, claim.statement, standing_text(claim)));
  }
  if (claims.empty()) claims.emplace_back("no");
  add_lines(facts, "claims False", std::move(claims), kClaimsShown);
  add_lines(facts, "axioms used", axiom_lines(audit.axioms), kLinesShown);
  std::vector<std::string> unusual;
  for (const Exhibit& name : audit.unusual) unusual.push_back(name.label + ": " + name.text);
  if (unusual.empty()) unusual.emplace_back("none");
  add_lines(facts, "unusual names", std::move(unusual), kLinesShown);
  if (audit.reduced_files) {
    facts.push_back({"reduced case", audit.reduced_files->lean + ", " + audit.reduced_files->twin});
  }
  return facts;
}

ShownClaims claims_to_show(const Audit& audit, std::size_t most) {
  std::vector<const AuditedClaim*> claims;
  for (const AuditedClaim& claim : audit.asked) {
    const bool is_data = claim.kind != "theorem" && claim.kind != "example";
    const bool is_dull = !audit.is_by_name && claim.result == Result::proved && is_data;
    if (is_of_interest(audit, claim) && !is_dull) claims.push_back(&claim);
  }
  if (audit.is_by_name) return {claims, 0};
  std::ranges::stable_sort(claims, std::greater(), &AuditedClaim::result);
  const std::size_t left_out = claims.size() - std::min(claims.size(), most);
  claims.resize(claims.size() - left_out);
  return {claims, left_out};
}

std::string claim_title(const AuditedClaim& claim) {
  return (claim.kind.empty() ? "" : claim.kind + " ") + claim.name +
         (claim.module.empty() ? "" : ", in " + claim.module);
}

std::vector<Exhibit> claim_facts(const AuditedClaim& claim) {
  if (claim.result == Result::missing) return {};
  std::vector<Exhibit> facts{{"statement", claim.statement},
                             {"value", claim.value},
                             {"absurd", claim.absurdity},
                             {"challenge", claim.difference}};
  add_lines(facts, "mentions", claim.mentions, kLinesShown);
  add_lines(facts, "axioms", axiom_lines(claim.axioms), SIZE_MAX - 1);
  std::vector<std::string> paths;
  for (const Obstacle& obstacle : claim.obstacles) paths.push_back(obstacle_text(obstacle));
  for (const AxiomUse& axiom : claim.axioms) {
    if (!axiom.allowed) paths.push_back(shortened_path(axiom.path));
  }
  add_lines(facts, "rests on", std::move(paths), SIZE_MAX - 1);
  std::erase_if(facts, [](const Exhibit& fact) { return fact.text.empty(); });
  return facts;
}

std::vector<Exhibit> rejection_facts(const Rejection& rejection) {
  if (!rejection.explanation) return rejection.verdict.exhibits;
  const translate::Explanation& why = *rejection.explanation;
  std::vector<Exhibit> facts{
      {"module", rejection.module}, {"gain", rejection.gain},           {"rule", why.rule},
      {"premise", why.premise},     {"path", shortened_path(why.path)}, {"subterm", why.subterm}};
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

}  // namespace leantwin::fuzz
