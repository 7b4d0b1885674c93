#include "fuzz/compare/comparison.h"

#include <array>

namespace leantwin::fuzz {
namespace {

constexpr std::array kClasses{Class::agree,     Class::unsound, Class::incomplete, Class::known,
                              Class::undecided, Class::crash,   Class::refuted,    Class::skipped};
constexpr std::array<std::string_view, kClasses.size()> kClassNames{
    "agree", "unsound", "incomplete", "known", "undecided", "crash", "refuted", "skipped"};

Class class_of_verdicts(const Comparison& comparison) {
  if (comparison.kernel.crashed || comparison.spec.crashed) return Class::crash;
  const Outcome kernel = comparison.kernel.verdict.outcome();
  const Outcome spec = comparison.spec.verdict.outcome();
  if (kernel == Outcome::skip || spec == Outcome::skip) return Class::skipped;
  if (kernel == Outcome::decline || spec == Outcome::decline) return Class::undecided;
  if (kernel == spec) return Class::agree;

  using translate::GapDirection;
  const GapDirection direction =
      spec == Outcome::accept ? GapDirection::spec_accepts : GapDirection::spec_rejects;
  if (comparison.gap && comparison.gap->direction == direction) return Class::known;
  return spec == Outcome::accept ? Class::incomplete : Class::unsound;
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

}  // namespace leantwin::fuzz
