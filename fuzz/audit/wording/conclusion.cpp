#include "fuzz/audit/wording/conclusion.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

bool is_proof_of_false(const AuditedClaim& claim) {
  return claim.derives_false() && !claim.rests_on_trust;
}

std::string first_few(std::vector<std::string> items) {
  constexpr std::size_t kNamed = 3;
  if (items.size() <= kNamed + 1) return joined(items);
  return fmt::format("{} and {} more", joined(std::span(items).first(kNamed)),
                     items.size() - kNamed);
}

std::string unusual_names_in(const AuditedClaim& claim) {
  std::vector<std::string> names;
  for (const Obstacle& obstacle : claim.obstacles) {
    if (obstacle.result == Result::unusual_names) names.push_back(obstacle.name);
  }
  return first_few(names);
}

std::string what_the_spec_did(const Audit& audit, const AuditedClaim& claim, std::string_view it) {
  const Obstacle& obstacle = *claim.obstacle(claim.result);
  const bool has_gain = audit.rejection && audit.rejection->declaration == obstacle.name &&
                        !audit.rejection->gain.empty();
  std::string text =
      fmt::format("the spec {} {} ({})", claim.result == Result::failed ? "rejects" : "declines",
                  obstacle.name, has_gain ? audit.rejection->gain : obstacle.cause);
  return obstacle.path.size() == 1 ? text : fmt::format("{}, on which {} rests", text, it);
}

std::string what_it_assumes(const AuditedClaim& claim, std::string_view it) {
  const std::vector<std::string> axioms = claim.axiom_names(false);
  return fmt::format("{} rests on {}, {} not allowed", it, first_few(axioms),
                     axioms.size() == 1 ? "an axiom that is" : "axioms that are");
}

// Of one that is not proved.
std::string sentence_on(const Audit& audit, const AuditedClaim& claim) {
  const std::string& name = claim.name;
  const bool is_absurd = !claim.absurdity.empty();
  const std::string it = is_absurd ? name : "it";
  const std::string denial = is_absurd ? "It claims False, but does not prove it"
                                       : name + (claim.kind == "theorem" || claim.kind == "example"
                                                     ? " is not proved"
                                                     : " is not established");
  switch (claim.result) {
    case Result::failed:
      return fmt::format("{}: {}.", denial, what_the_spec_did(audit, claim, it));
    case Result::missing:
      return fmt::format("The challenge is not met: nothing is named {}{}", name,
                         claim.difference.empty() ? "." : claim.difference);
    case Result::differs:
      return fmt::format("{} does not meet the challenge: {}.", name, claim.difference);
    case Result::other_axioms:
      return fmt::format("{}: {}.", denial, what_it_assumes(claim, it));
    case Result::unusual_names:
      return fmt::format(
          "{} may not mean what it seems to: it rests on names that are not Lean's ({}).", name,
          unusual_names_in(claim));
    case Result::assumed:
      return is_absurd ? fmt::format("It assumes False, as the axiom {}.", name)
                       : fmt::format("{} is an axiom, so it is assumed and not proved.", name);
    case Result::unsafe:
      return fmt::format("{} is unsafe or partial, so it proves nothing, and {} checked.", name,
                         audit.has_checked_anything() ? "was not" : "nothing was");
    case Result::undecided:
    case Result::proved:
      break;
  }
  return fmt::format("{} is undecided: {}.", is_absurd ? "It claims False, and that" : name,
                     what_the_spec_did(audit, claim, it));
}

std::string in_brief(const AuditedClaim& claim) {
  const std::string why = claim.result == Result::other_axioms
                              ? "on " + first_few(claim.axiom_names(false))
                              : std::string(result_in_words(claim));
  return fmt::format("{} ({})", claim.name, why);
}

Conclusion on_shortfall(const Audit& audit) {
  const auto weight = [](const AuditedClaim& claim) {
    return std::tuple(claim.result, !claim.absurdity.empty(), !claim.is_auxiliary);
  };
  const AuditedClaim* lead = &audit.asked.front();
  for (const AuditedClaim& claim : audit.asked) {
    if (weight(claim) >= weight(*lead)) lead = &claim;
  }
  std::vector<std::string> others;
  for (const AuditedClaim& claim : audit.asked) {
    const auto is_named = [&](const Obstacle& obstacle) { return obstacle.name == claim.name; };
    if (&claim == lead || claim.result == Result::proved || !is_of_interest(audit, claim) ||
        (claim.result == lead->result && std::ranges::any_of(lead->obstacles, is_named))) {
      continue;
    }
    others.push_back(in_brief(claim));
  }
  std::string text = sentence_on(audit, *lead);
  if (!others.empty()) text += fmt::format(" Also not established: {}.", first_few(others));
  return {text, tone_of(*lead),
          lead->result == Result::undecided ? Outcome::decline : Outcome::reject};
}

std::string on_success(const Audit& audit) {
  std::set<std::string> further_axioms;
  std::vector<std::string> names;
  std::vector<std::string> holes;
  for (const AuditedClaim& claim : audit.asked) {
    names.push_back(claim.name);
    if (!claim.value.empty()) holes.push_back(claim.name);
    for (const AxiomUse& axiom : claim.axioms) {
      if (!axiom.is_standard) further_axioms.insert(axiom.name);
    }
  }
  std::string text = audit.is_by_name ? first_few(names) + (names.size() == 1 ? " is" : " are")
                     : audit.false_claims.empty()
                         ? "It does not claim False, and every safe declaration is"
                         : "Every safe declaration is";
  if (audit.has_challenge) text = "The challenge is met: " + text;
  text += " derived from the allowed axioms";
  if (!further_axioms.empty()) {
    text += ", which here include " + first_few({further_axioms.begin(), further_axioms.end()});
  }
  if (std::ranges::any_of(audit.asked, &AuditedClaim::rests_on_trust)) {
    text += ", on top of the toolchain's own modules";
  }
  if (!holes.empty()) text += ". The solution has chosen the value of " + first_few(holes);
  const auto spoofed = std::ranges::find_if(audit.asked, [](const AuditedClaim& claim) {
    return !claim.overriding_instances.empty() && claim.kind == "theorem";
  });
  if (spoofed != audit.asked.end() && !audit.has_challenge) {
    text += fmt::format(
        ". Read the statement of {}: it gives Lean's types an instance that is not Lean's ({})",
        spoofed->name, first_few(spoofed->overriding_instances));
  }
  return text + ".";
}

Conclusion on_what_was_asked(const Audit& audit) {
  const Outcome outcome = audit.spec.answer.verdict.outcome();
  if (!audit.is_read) {
    return {"Nothing was checked: " + std::string(split(audit.error, '\n').front()),
            outcome == Outcome::reject ? Tone::bad : Tone::undecided, outcome};
  }
  const auto proof = std::ranges::find_if(audit.false_claims, is_proof_of_false);
  if (proof != audit.false_claims.end()) {
    const std::vector<std::string> axioms = proof->axiom_names(true);
    return {fmt::format(
                "The spec derives False from the allowed axioms: {} is absurd, and rests on {}.",
                proof->name, axioms.empty() ? "none of them" : first_few(axioms)),
            Tone::bad, Outcome::reject};
  }
  if (std::ranges::any_of(audit.asked,
                          [](const auto& it) { return it.result != Result::proved; })) {
    return on_shortfall(audit);
  }
  if (outcome != Outcome::accept) {
    return {fmt::format("The spec {}s {}.", to_string(outcome), audit.spec.declaration),
            outcome == Outcome::reject ? Tone::bad : Tone::undecided, outcome};
  }
  if (!audit.asked.empty()) return {on_success(audit), Tone::good, Outcome::accept};
  std::string text =
      audit.declarations == 0
          ? "It has no declaration, so nothing was checked."
          : "It has nothing but allowed axioms and unsafe code, so it proves nothing.";
  if (audit.declarations == 0 && audit.is_precompiled) {
    text += " A compiled module keeps no `example`; --compile on its source does.";
  }
  return {text, Tone::undecided, Outcome::reject};
}

// Our kernel gets a sentence only where it parts from the spec.
std::string sentence_on(const Audit& audit, const FileAnswer& other) {
  const std::string checker = audit.has_targets ? "`" + other.checker + "`" : "The kernel";
  const Verdict& verdict = other.answer.verdict;
  if (other.divergence && other.divergence->kind == Class::unsound) {
    return fmt::format(" {} accepts {}{}.", checker, other.divergence->declaration,
                       verdict.accepted() ? " and all the rest, so it falls for this file"
                                          : " all the same, but not " + other.declaration);
  }
  if (other.divergence) {
    return fmt::format(" {} and the spec part at {} ({}).", checker, other.divergence->declaration,
                       to_string(other.divergence->kind));
  }
  if (!audit.has_targets) return {};
  if (verdict.accepted()) return fmt::format(" {} accepts all of it.", checker);
  if (other.answer.crashed) return fmt::format(" {} crashes on it.", checker);
  return fmt::format(
      " {} {}s {}{}.", checker, to_string(verdict.outcome()),
      other.declaration.empty() ? "it" : other.declaration,
      verdict.outcome() == Outcome::reject ? ", so it does not fall for this file" : "");
}

}  // namespace

Conclusion conclusion_of(const Audit& audit) {
  Conclusion conclusion = on_what_was_asked(audit);
  for (const FileAnswer& other : audit.others) conclusion.text += sentence_on(audit, other);
  for (const std::string& sentence : audit.gaps.sentences()) conclusion.text += " " + sentence;
  if (audit.divergence && is_divergence(audit.divergence->kind)) {
    return {conclusion.text, Tone::bad, Outcome::reject};
  }
  const SourceGaps& gaps = audit.gaps;
  const bool is_partial =
      !audit.is_by_name && !(gaps.without_examples.empty() && gaps.unbuilt.empty());
  if (conclusion.gate == Outcome::accept && (is_partial || !gaps.changed.empty())) {
    return {conclusion.text, Tone::undecided, Outcome::decline};
  }
  return conclusion;
}

Tone tone_of(const AuditedClaim& claim) {
  const Result result = claim.result;
  if (result == Result::proved) return claim.absurdity.empty() ? Tone::good : Tone::bad;
  return result == Result::undecided || result == Result::unsafe ? Tone::undecided : Tone::bad;
}

std::string_view result_in_words(const AuditedClaim& claim) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"derived", "undecided", "unsafe or partial, not checked", "assumed",
       "with names that are not Lean's", "with an axiom that is not allowed",
       "not as in the challenge", "missing", "not derived"});
  return kWords.at(static_cast<std::size_t>(claim.result));
}

bool is_of_interest(const Audit& audit, const AuditedClaim& claim) {
  return audit.is_by_name || (!claim.is_auxiliary && claim.result != Result::assumed);
}

const AuditedClaim* main_claim(const Audit& audit) {
  const auto found = std::ranges::find_if(
      audit.false_claims, [](const AuditedClaim& claim) { return claim.result != Result::unsafe; });
  return found == audit.false_claims.end() ? nullptr : &*found;
}

bool proves_false(const Audit& audit) {
  return std::ranges::any_of(audit.false_claims, is_proof_of_false);
}

}  // namespace leantwin::fuzz
