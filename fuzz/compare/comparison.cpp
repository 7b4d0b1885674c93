#include "fuzz/compare/comparison.h"

#include <algorithm>
#include <array>

#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

constexpr std::array kClasses{Class::agree,     Class::unsound, Class::incomplete, Class::known,
                              Class::undecided, Class::crash,   Class::refuted,    Class::skipped};
constexpr std::array<std::string_view, kClasses.size()> kClassNames{
    "agree", "unsound", "incomplete", "known", "undecided", "crash", "refuted", "skipped"};

Class class_of_verdicts(const Comparison& comparison) {
  if (comparison.contradiction && comparison.kernel.verdict.accepted()) return Class::unsound;
  if (comparison.kernel.crashed || comparison.spec.crashed) return Class::crash;
  const Outcome kernel = comparison.kernel.verdict.outcome();
  const Outcome spec = comparison.spec.verdict.outcome();
  if (kernel == Outcome::skip || spec == Outcome::skip) return Class::skipped;
  if (kernel == Outcome::decline || spec == Outcome::decline) return Class::undecided;
  if (kernel == spec) return Class::agree;
  if (kernel == Outcome::accept) return Class::unsound;
  return comparison.gap ? Class::known : Class::incomplete;
}

}  // namespace

std::string_view to_string(Class kind) {
  return kClassNames.at(static_cast<std::size_t>(kind));
}

std::optional<Class> parse_class(std::string_view name) {
  for (const Class kind : kClasses) {
    if (to_string(kind) == name) return kind;
  }
  return std::nullopt;
}

std::span<const Class> all_classes() {
  return kClasses;
}

bool is_divergence(Class kind) {
  return kind == Class::unsound || kind == Class::incomplete || kind == Class::crash ||
         kind == Class::refuted;
}

Answer Answer::crash(std::string how) {
  return {.verdict = {Reason::unsupported, std::move(how)}, .crashed = true};
}

std::string to_string(const Answer& answer) {
  if (answer.crashed) return "crash";
  const Reason reason = answer.verdict.reason;
  std::string text(to_string(answer.verdict.outcome()));
  // These two stand for no reason at all in the answer of an external checker.
  if (reason == Reason::none || reason == Reason::malformed || reason == Reason::unsupported) {
    return text;
  }
  return text + " (" + std::string(to_string(reason)) + ")";
}

Class classify(const Comparison& comparison) {
  const Class kind = class_of_verdicts(comparison);
  return comparison.claims.refuted > 0 && !is_divergence(kind) ? Class::refuted : kind;
}

void Blame::assign(Name declaration, Comparison& comparison) {
  const bool by_kernel = comparison.kernel.verdict.outcome() == Outcome::decline;
  const bool by_spec = comparison.spec.verdict.outcome() == Outcome::decline;
  if (comparison.contradiction) {
    const std::vector<std::string>& unchecked = comparison.contradiction->unchecked;
    bool is_excused = imports_ == Imports::trusted && !unchecked.empty() && !by_spec;
    for (const Declined& earlier : declined_) {
      if (std::ranges::count(unchecked, earlier.name) == 0) continue;
      is_excused = earlier.by_kernel;
      if (is_excused) break;
    }
    if (is_excused) comparison.contradiction.reset();
  }
  if (by_kernel || by_spec) declined_.push_back({to_string(declaration), by_kernel});
}

}  // namespace leantwin::fuzz
