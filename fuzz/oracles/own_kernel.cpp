// The oracles for our own kernel: the spec, the case's construction, and the kernel itself.
#include <algorithm>

#include "fuzz/oracles/oracles.h"
#include "fuzz/oracles/reruns.h"

namespace leantwin::fuzz {
namespace {

using Comparisons = std::vector<Comparison>;

bool is_settled(const Comparison& comparison) {
  const Class kind = classify(comparison);
  return kind == Class::agree || kind == Class::skipped;
}

// It goes on past a rejection by both, but no further once their environments may differ.
Comparisons compare_in_step(Comparer& comparer, std::span<const Declaration> declarations,
                            Claims claims) {
  const Scope scope(comparer);
  comparer.set_claims(claims);
  Comparisons comparisons;
  for (const Declaration& declaration : declarations) {
    if (!is_settled(comparisons.emplace_back(comparer.add(declaration)))) break;
  }
  return comparisons;
}

SpecPass spec_side(const Comparisons& comparisons) {
  SpecPass pass;
  for (std::size_t position = 0; position < comparisons.size(); ++position) {
    const Comparison& comparison = comparisons[position];
    if (!pass.advance(position, comparison.spec.verdict, comparison.gap.has_value())) break;
  }
  return pass;
}

std::vector<NamedAnswer> both_answers(const Comparison& comparison) {
  return {{"kernel", comparison.kernel}, {"spec", comparison.spec}};
}

std::optional<Violation> divergence(const Case& content, const Comparisons& comparisons) {
  const Comparison& last = comparisons.back();
  const std::size_t culprit = comparisons.size() - 1;
  const auto violation = [&](FindingClass kind, const Verdict& rejection) {
    return Violation{
        cause_of_verdict(kind, rejection, content.declarations[culprit], content.fault), culprit,
        both_answers(last)};
  };
  const Class kind = classify(last);
  if (kind == Class::unsound) return violation(FindingClass::unsound, last.spec.verdict);
  if (kind == Class::incomplete) {
    return violation(FindingClass::incomplete, last.kernel.verdict);
  }
  if (!last.claims.refutation) return std::nullopt;
  Violation refuted = violation(FindingClass::refuted, *last.claims.refutation);
  refuted.answers.push_back({"spec, on an answer of the kernel", {*last.claims.refutation}});
  return refuted;
}

bool is_limit(Reason reason) {
  return reason >= Reason::step_budget && reason <= Reason::reduction_loop;
}

// A generated case is small, so our kernel must decide it. Only a near miss may reach a limit, or
// any case if the user has lowered the limits.
bool is_needless_decline(const Case& content, const Comparison& last,
                         const kernel::Options& options) {
  if (content.may_decline || is_below_fuzzing_budgets(options)) return false;
  // The machine may have less to give than the budget allows.
  if (last.kernel.verdict.reason == Reason::memory_limit) return false;
  if (content.validity == Validity::valid) return true;
  return last.spec.verdict.outcome() != Outcome::decline && !is_limit(last.kernel.verdict.reason);
}

// One checker has declined, and the case's construction stands in for its verdict.
std::optional<Violation> unexpected_answer(const Case& content, const Comparisons& comparisons,
                                           const kernel::Options& options) {
  const Comparison& last = comparisons.back();
  const Verdict& verdict = last.kernel.verdict;
  const bool accepts_all =
      comparisons.size() == content.declarations.size() &&
      std::all_of(comparisons.begin(), comparisons.end(),
                  [](const Comparison& each) { return each.kernel.verdict.accepted(); });
  const bool is_wrong = verdict.outcome() == Outcome::decline
                            ? is_needless_decline(content, last, options)
                        : verdict.accepted() ? content.validity == Validity::invalid && accepts_all
                                             : content.validity == Validity::valid;
  if (!is_wrong || last.gap) return std::nullopt;
  return Violation{{FindingClass::unexpected,
                    verdict.accepted() ? "accepted" : std::string(to_string(verdict.reason))},
                   comparisons.size() - 1,
                   both_answers(last)};
}

// Every definition has a type, so an oracle that hears of none has been cut off.
bool lacks_claims(const TestCase& test, const Comparisons& comparisons) {
  const ClaimReport& claims = comparisons.front().claims;
  return test.claims == Claims::verify && comparisons.front().kernel.verdict.accepted() &&
         std::holds_alternative<Definition>(test.content.declarations.front()) &&
         claims.derived + claims.undecided + claims.refuted == 0;
}

std::optional<Violation> changed_verdict(const TestCase& test, const Comparisons& first,
                                         const std::vector<Answer>& second) {
  bool block_declined = false;
  for (std::size_t position = 0; position < second.size(); ++position) {
    const Outcome outcome = second[position].verdict.outcome();
    // At a gap, the answer may rightly depend on the path that the algorithm takes.
    if (first[position].gap) break;
    const Outcome before = first[position].kernel.verdict.outcome();
    // A declined declaration is assumed, which does no harm if it is valid.
    if (outcome == Outcome::decline && before != Outcome::accept) break;
    block_declined |= outcome == Outcome::decline &&
                      std::holds_alternative<InductiveBlock>(test.content.declarations[position]);
    if (outcome == Outcome::decline || outcome == before) continue;
    // Recursors that no longer compute may rightly be found equal by proof irrelevance (D02), and
    // nobody knows whether the name of an unsafe declaration is one that the block derives.
    if (block_declined && outcome != Outcome::reject) break;
    Violation violation{{FindingClass::unstable, std::string(to_string(test.rerun))},
                        position,
                        both_answers(first[position])};
    if (test.rerun == Rerun::rewritten) violation.cause.topic = to_string(test.rewrite);
    violation.answers.push_back({"again, " + violation.cause.reason, second[position]});
    return violation;
  }
  return std::nullopt;
}

std::optional<Violation> violation_of_rerun(TermStore& terms, Comparer& comparer,
                                            const TestCase& test, const Comparisons& first) {
  if (test.rerun == Rerun::none) return std::nullopt;
  if (test.rerun != Rerun::rewritten) {
    try {
      return changed_verdict(test, first, rerun_in_other_mode(terms, comparer, test));
    } catch (const BrokenInvariant& broken) {
      const Cause cause{FindingClass::unstable, std::string(to_string(test.rerun)),
                        "broken invariant"};
      return Violation{
          cause, first.size() - 1, {{"again, " + cause.reason, Answer::crash(broken.what)}}};
    }
  }
  const Comparisons second = compare_in_step(comparer, rewritten(terms, test), Claims::ignore);
  if (auto violation = divergence(test.content, second)) return violation;
  std::vector<Answer> answers;
  for (const Comparison& comparison : second) {
    if (!is_settled(comparison) || comparison.gap) break;
    answers.push_back(comparison.kernel);
  }
  return changed_verdict(test, first, answers);
}

}  // namespace

TestResult judge_own_kernel(TermStore& terms, Comparer& comparer, const TestCase& test) {
  if (test.content.declarations.empty()) return {};
  const std::uint64_t steps_before = comparer.kernel().steps();
  const Comparisons first = compare_in_step(comparer, test.content.declarations, test.claims);
  const SpecPass pass = spec_side(first);
  const Class last = classify(first.back());
  TestResult result{.spec = pass.verdict,
                    .undecided = last == Class::undecided,
                    .known = last == Class::known,
                    .work = comparer.kernel().steps() - steps_before,
                    .violation = divergence(test.content, first)};
  for (const Comparison& comparison : first) result.claims_derived += comparison.claims.derived;
  if (result.undecided) {
    result.violation = unexpected_answer(test.content, first, comparer.kernel().options());
  }
  if (!is_settled(first.back())) return result;

  result.violation = violation_of_construction(test.content, pass);
  if (result.violation) {
    result.violation->answers = both_answers(first[pass.position]);
  } else if (lacks_claims(test, first)) {
    result.violation = {{FindingClass::unexpected, "no claims"}, 0, both_answers(first.front())};
  } else {
    result.violation = violation_of_rerun(terms, comparer, test, first);
  }
  return result;
}

}  // namespace leantwin::fuzz
