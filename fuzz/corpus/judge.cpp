#include "fuzz/corpus/judge.h"

#include <fmt/core.h>

#include <algorithm>

namespace leantwin::fuzz {
namespace {

using Expected = io::Expectation::Kind;

const NamedVerdict* first_where(std::span<const NamedVerdict> verdicts, auto&& matches) {
  const auto found = std::find_if(verdicts.begin(), verdicts.end(), matches);
  return found == verdicts.end() ? nullptr : &*found;
}

bool is_the_stated(const io::Expectation& expectation, const NamedVerdict& given) {
  return (expectation.declaration.empty() || given.name == expectation.declaration) &&
         (expectation.reason == Reason::none || given.verdict.reason == expectation.reason);
}

Grade grade_of_decline(const io::Expectation& expectation) {
  return expectation.may_decline ? Grade::passed : Grade::declined;
}

Grade grade_of(const io::Expectation& expectation, const NamedVerdict* failure,
               std::span<const NamedVerdict> verdicts) {
  const auto passed_if = [](bool holds) { return holds ? Grade::passed : Grade::failed; };
  const Outcome outcome = failure == nullptr ? Outcome::accept : failure->verdict.outcome();
  if (expectation.kind == Expected::either) return Grade::passed;
  if (expectation.kind == Expected::decline) {
    return passed_if(outcome == Outcome::decline && is_the_stated(expectation, *failure));
  }
  if (outcome == Outcome::decline) return grade_of_decline(expectation);
  if (expectation.kind == Expected::reject) {
    return passed_if(failure != nullptr && is_the_stated(expectation, *failure));
  }
  const auto is_stated = [&](const NamedVerdict& given) {
    return is_the_stated(expectation, given);
  };
  return passed_if(failure == nullptr && (expectation.kind == Expected::accept ||
                                          first_where(verdicts, is_stated) != nullptr));
}

}  // namespace

Judgement judge(const io::Expectation& expectation, std::span<const NamedVerdict> verdicts) {
  const auto first = [&](auto&& wanted) {
    return first_where(verdicts,
                       [&](const NamedVerdict& given) { return wanted(given.verdict.outcome()); });
  };
  const NamedVerdict* failure = first([](Outcome outcome) { return outcome != Outcome::skip; });
  // Unless the case names the place, a rejection anywhere is the file's verdict, as in `check`.
  const NamedVerdict* rejection = first([](Outcome outcome) { return outcome == Outcome::reject; });
  if (rejection != nullptr && expectation.declaration.empty()) failure = rejection;

  Judgement judgement{grade_of(expectation, failure, verdicts), "accept"};
  if (failure != nullptr) {
    const Verdict& verdict = failure->verdict;
    judgement.verdict = to_string(verdict.outcome());
    judgement.detail = fmt::format("{}{}{}: {}", failure->name, failure->name.empty() ? "" : " ",
                                   to_string(verdict.reason), verdict.message);
  }
  return judgement;
}

Judgement judge(const io::Expectation& expectation, const Response& run) {
  const Answer answer = to_answer(run);
  Judgement judgement{Grade::failed, std::string(to_string(run.reply)), answer.verdict.message};
  for (const Exhibit& said : answer.verdict.exhibits) judgement.detail += "\n" + said.text;
  if (answer.crashed) return judgement;

  // Our own limits, and what we skip, bind no other checker.
  if (expectation.kind != Expected::accept && expectation.kind != Expected::reject) {
    judgement.grade = Grade::passed;
  } else if (answer.verdict.outcome() == Outcome::decline) {
    judgement.grade = grade_of_decline(expectation);
  } else if (answer.verdict.accepted() == (expectation.kind == Expected::accept)) {
    judgement.grade = Grade::passed;
  }
  return judgement;
}

}  // namespace leantwin::fuzz
