#include "fuzz/reduce/symptom.h"

#include <algorithm>

namespace leantwin::fuzz {
namespace {

std::string heads_of_exhibits(const Verdict& verdict) {
  std::string heads;
  for (const Exhibit& exhibit : verdict.exhibits) {
    const std::size_t start = std::min(exhibit.text.find_first_not_of("(@"), exhibit.text.size());
    const std::string_view rest = std::string_view(exhibit.text).substr(start);
    const std::string_view head =
        rest.substr(0, std::min(rest.find_first_of(" )"), rest.find(".{")));
    // Variables are numbered by depth, which edits change.
    heads += head.substr(0, head.find_last_not_of("0123456789") + 1);
    heads += ' ';
  }
  return heads;
}

// Where one declined, the other's rejection is all that has to stay.
bool is_same_symptom(const Symptom& seen, const Symptom& wanted) {
  const auto is_kept = [&](Reason Symptom::* side) {
    return outcome_of(wanted.*side) == Outcome::reject && seen.*side == wanted.*side;
  };
  return seen == wanted || (wanted.kind == Class::undecided &&
                            (is_kept(&Symptom::kernel) || is_kept(&Symptom::spec)));
}

}  // namespace

Symptom symptom_of(const Comparison& comparison, Judges judges) {
  if (judges == Judges::spec_alone) return symptom_of(comparison.with_kernel({}));
  Symptom symptom{classify(comparison), comparison.kernel.verdict.reason,
                  comparison.spec.verdict.reason};
  if (symptom.kind == Class::refuted) symptom.spec = comparison.claims.refutation->reason;
  if (symptom.kind == Class::agree) symptom.heads = heads_of_exhibits(comparison.spec.verdict);
  return symptom;
}

ShowsSymptom::ShowsSymptom(Comparer& comparer, Symptom symptom, std::optional<Name> culprit,
                           Judges judges)
    : comparer_(comparer), symptom_(std::move(symptom)), culprit_(culprit), judges_(judges) {}

ShowsSymptom::~ShowsSymptom() {
  keep_first(0);
}

void ShowsSymptom::keep_first(std::size_t count) {
  for (; held_.size() > count; held_.pop_back()) comparer_.pop();
}

bool ShowsSymptom::operator()(std::span<const Declaration> candidate) {
  const auto changed =
      std::mismatch(held_.begin(), held_.end(), candidate.begin(), candidate.end());
  keep_first(static_cast<std::size_t>(changed.first - held_.begin()));
  const bool wants_acceptance = symptom_ == Symptom{};
  for (const Declaration& declaration : candidate.subspan(held_.size())) {
    comparer_.push();
    held_.push_back(declaration);
    const Symptom seen = symptom_of(comparer_.add(declaration), judges_);
    if (seen == Symptom{} || seen.kind == Class::skipped) continue;
    const bool is_it =
        is_same_symptom(seen, symptom_) && (!culprit_ || name_of(declaration) == *culprit_);
    if (seen.kind == Class::undecided && !wants_acceptance && !is_it) continue;
    keep_first(held_.size() - 1);
    return is_it;
  }
  return wants_acceptance;
}

}  // namespace leantwin::fuzz
