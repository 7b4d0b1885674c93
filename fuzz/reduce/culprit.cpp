#include "fuzz/reduce/culprit.h"

#include <fmt/core.h>

#include <algorithm>

#include "fuzz/compare/guards.h"
#include "fuzz/reduce/acceptance.h"
#include "fuzz/reduce/false_proof.h"
#include "fuzz/reduce/single_fault.h"
#include "fuzz/reduce/symptom.h"
#include "fuzz/reduce/trick.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"
#include "fuzz/targets/exporter.h"

namespace leantwin::fuzz {
namespace {

// A later one is more worth reducing.
enum class Interest : std::uint8_t { none, rejection, known_gap, divergence };

Interest interest_of(std::span<const Comparison> row) {
  const Class kind = gravest_class(row);
  if (is_divergence(kind)) return Interest::divergence;
  if (kind == Class::known) return Interest::known_gap;
  const bool is_rejected = rejection_in(row.front()) != nullptr && kind != Class::skipped;
  return is_rejected ? Interest::rejection : Interest::none;
}

std::optional<std::vector<Declaration>> sequel_of(TermStore& terms,
                                                  std::span<const Declaration> all,
                                                  std::size_t culprit) {
  const DependencyIndex index(terms, all);
  for (std::size_t last = culprit; last < all.size(); ++last) {
    if (!states_false(all[last], all, index)) continue;
    std::vector<std::size_t> needed = index.closure(std::vector{last});
    if (!std::ranges::binary_search(needed, culprit)) continue;
    std::erase_if(needed, [&](std::size_t position) { return position <= culprit; });
    return pick(all, needed);
  }
  return std::nullopt;
}

// What the culprit needs, if that is enough, which saves checking a whole library again.
std::vector<Declaration> first_version(TermStore& terms, const Culprit& culprit,
                                       const Predicate& holds) {
  const std::vector<Declaration>& all = culprit.declarations;
  std::vector<Declaration> needed = needed_by_last(terms, all);
  if (holds(needed)) return needed;
  if (needed.size() < all.size() && holds(all)) return all;
  throw NotRepeatable("what happens at " + to_string(culprit.name) +
                      " does not happen again when it is checked apart, so it cannot be reduced");
}

// An edit can make a term loop or explode, so the budgets become a few times what the case needs.
void tighten_budgets(Comparer& comparer, const std::function<bool()>& still_shows) {
  const kernel::Options kernel = comparer.kernel().options();
  const translate::SpecOptions spec = comparer.spec().options();
  const auto allow = [&](std::uint64_t steps) {
    kernel::Options tight_kernel = kernel;
    translate::SpecOptions tight_spec = spec;
    tight_kernel.max_steps = std::min(kernel.max_steps, steps);
    tight_spec.max_steps = std::min(spec.max_steps, steps);
    comparer.kernel().set_options(tight_kernel);
    comparer.spec().set_options(tight_spec);
  };
  constexpr std::uint64_t kGrowth = 8;
  const std::uint64_t most = std::max(kernel.max_steps, spec.max_steps);
  for (std::uint64_t steps = 100'000; steps < most / kGrowth; steps *= kGrowth) {
    allow(steps);
    if (still_shows()) return allow(steps * kGrowth);
  }
  allow(most);
}

// An edit can make a target loop too. While this lives, each has a few times as long as it takes on
// the version that the reduction starts from.
class TightTimeouts {
 public:
  TightTimeouts(TermStore& terms, const Culprit& culprit, Targets targets,
                std::span<const Declaration> prelude, std::span<const Declaration> start)
      : targets_(std::move(targets)) {
    using std::chrono::milliseconds;
    constexpr int kSlowdown = 10;
    constexpr milliseconds kLeast = std::chrono::seconds(1);
    for (const auto& target : targets_) usual_.push_back(target->limits().time);
    if (targets_.empty()) return;
    const std::vector<Declaration> exported = Exporter(terms, prelude).standalone(start);
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (culprit.row[i].kernel.crashed) continue;  // a time-out may be the symptom
      const auto began = std::chrono::steady_clock::now();
      targets_[i]->check({exported});
      const auto taken = std::chrono::ceil<milliseconds>(std::chrono::steady_clock::now() - began);
      targets_[i]->limits().time = std::min(usual_[i], std::max(kLeast, kSlowdown * taken));
    }
  }
  TightTimeouts(const TightTimeouts&) = delete;
  TightTimeouts& operator=(const TightTimeouts&) = delete;
  ~TightTimeouts() {
    for (std::size_t i = 0; i < usual_.size(); ++i) targets_[i]->limits().time = usual_[i];
  }

 private:
  Targets targets_;
  std::vector<std::chrono::milliseconds> usual_;
};

class CulpritReducer {
 public:
  CulpritReducer(TermStore& terms, const Culprit& culprit, const DiffOptions& diff,
                 ReduceOptions options)
      : terms_(terms),
        culprit_(culprit),
        diff_(diff),
        options_(std::move(options)),
        comparer_(terms, diff.own.checkers) {
    for (const Declaration& declaration : options_.prelude) comparer_.add(declaration);
  }

  std::vector<Declaration> run() {
    const Comparison& seen = culprit_.row.front();
    if (seen.contradiction && gravest_class(culprit_.row) == Class::unsound)
      return as_contradiction();
    if (!diff_.targets.empty()) choose_judges();
    if (culprit_.sequel && gravest_class(culprit_.row) == Class::unsound) {
      if (auto proof = as_proof_of_false(*culprit_.sequel)) return *std::move(proof);
    }
    if (!diff_.targets.empty()) return against_targets();
    return classify(seen) == Class::crash ? of_crash() : in_process();
  }

 private:
  // At a known gap our kernel may refuse what the culprit needs, though a target and the spec do
  // not.
  void choose_judges() {
    const std::vector<Declaration> needed = needed_by_last(terms_, culprit_.declarations);
    if (own_symptom(needed).kind == Class::skipped) judges_ = Judges::spec_alone;
  }

  // The spec found no fault, so the absurd statement is all that shows one.
  std::vector<Declaration> as_contradiction() {
    StillAccepted is_accepted(terms_, options_.prelude, culprit_, diff_);
    const auto holds = [&](std::span<const Declaration> candidate) {
      if (!is_accepted(candidate)) return false;
      translate::SpecChecker& spec = comparer_.spec();
      const Scope scope(spec);
      for (const Declaration& declaration : candidate) spec.add_decl(declaration);
      return spec.contradiction(candidate.back()).has_value();
    };
    const std::vector<Declaration> start = first_version(terms_, culprit_, holds);
    const TightTimeouts timeouts = timeouts_for(start);
    return reduce(terms_, start, holds, options_);
  }

  // The spec must still stop at the culprit, and no axiom may be added or changed.
  std::optional<std::vector<Declaration>> as_proof_of_false(std::span<const Declaration> sequel) {
    std::vector<Declaration> whole = culprit_.declarations;
    whole.insert(whole.end(), sequel.begin(), sequel.end());
    whole = needed_by_last(terms_, whole);
    const FalseProofs proofs(terms_, options_.prelude);
    const auto allowed = proofs.assumptions(whole);
    StillAccepted is_accepted(terms_, options_.prelude, culprit_, diff_);
    if (!allowed || !is_accepted(whole)) return std::nullopt;
    const TightTimeouts timeouts = timeouts_for(whole);

    const auto is_allowed = [&](const Declaration& assumption) {
      return std::ranges::any_of(*allowed,
                                 [&](const Declaration& one) { return alike(one, assumption); });
    };
    const Symptom symptom = own_symptom(needed_by_last(terms_, culprit_.declarations));
    tighten_budgets(comparer_, [&] {
      is_accepted.kernel().set_options(comparer_.kernel().options());
      return ShowsSymptom(comparer_, symptom, culprit_.name, judges_)(whole) && is_accepted(whole);
    });
    is_accepted.kernel().set_options(comparer_.kernel().options());
    ShowsSymptom shows(comparer_, symptom, culprit_.name, judges_);
    const auto holds = [&](std::span<const Declaration> candidate) {
      const auto assumed = proofs.assumptions(candidate);
      return assumed && std::ranges::all_of(*assumed, is_allowed) && shows(candidate) &&
             is_accepted(candidate);
    };
    return reduce(terms_, whole, holds, options_);
  }

  std::vector<Declaration> in_process() {
    Symptom symptom = symptom_of(culprit_.row.front());
    // Heads are text, and the spec words a small case more cheaply than a file.
    if (symptom.kind == Class::agree) {
      symptom.heads = own_symptom(needed_by_last(terms_, culprit_.declarations)).heads;
    }
    const auto shows = [&](std::span<const Declaration> candidate) {
      return ShowsSymptom(comparer_, symptom, culprit_.name)(candidate);
    };
    const std::vector<Declaration> start = first_version(terms_, culprit_, shows);
    tighten_budgets(comparer_, [&] { return shows(start); });
    ShowsSymptom holds(comparer_, symptom, culprit_.name);
    if (culprit_.sequel && !is_divergence(symptom.kind) && computes_on_proofs(terms_, start)) {
      return with_trick_kept(terms_, start, options_.prelude, std::ref(holds));
    }
    if (symptom.kind == Class::agree) return with_one_fault(start, std::ref(holds));
    return reduce(terms_, start, std::ref(holds), options_);
  }

  // Any edit to a block makes its stated recursors wrong in one more way, so one that is short
  // enough to read is kept as it is.
  std::vector<Declaration> with_records_kept(const std::vector<Declaration>& start,
                                             const Predicate& holds) {
    constexpr std::size_t kReadableNodes = 200;
    std::size_t nodes = 0;
    for_each_node(stated_terms(start.back()), [&](Expr) { return ++nodes <= kReadableNodes; });
    const auto holds_untouched = [&](std::span<const Declaration> candidate) {
      return (nodes > kReadableNodes ||
              stated_terms(candidate.back()) == stated_terms(start.back())) &&
             holds(candidate);
    };
    return reduce(terms_, start, holds_untouched, options_);
  }

  // See single_fault.h. A fault that lies in no one subterm is reduced without that care.
  std::vector<Declaration> with_one_fault(const std::vector<Declaration>& start,
                                          const Predicate& holds) {
    if (culprit_.row.front().spec.verdict.reason == Reason::recursor_mismatch) {
      return with_records_kept(start, holds);
    }
    Comparer other(terms_, {comparer_.kernel().options(), comparer_.spec().options()});
    for (const Declaration& declaration : options_.prelude) other.add(declaration);
    ShowsSymptom is_valid(other, {});
    const auto marked = with_fault_marked(terms_, start, options_.prelude, std::ref(is_valid));
    const Expr head = marked ? marked_head(terms_, *marked) : Expr();
    const auto both_hold = [&](std::span<const Declaration> candidate) {
      return have_like_heads(marked_head(terms_, candidate), head) &&
             is_valid(with_fault_repaired(terms_, candidate)) &&
             holds(with_fault_restored(terms_, candidate));
    };
    if (!marked || !both_hold(*marked)) return reduce(terms_, start, holds, options_);
    ReduceOptions options = options_;
    options.on_progress = [&](std::span<const Declaration> smaller) {
      if (options_.on_progress) options_.on_progress(with_fault_restored(terms_, smaller));
    };
    // What only the marks needed can go too.
    const std::vector<Declaration> result =
        with_fault_restored(terms_, reduce(terms_, *marked, both_hold, options));
    return first_version(terms_, {culprit_.name, {}, result}, holds);
  }

  std::vector<Declaration> of_crash() {
    const Comparison& seen = culprit_.row.front();
    const std::string& ending = (seen.kernel.crashed ? seen.kernel : seen.spec).verdict.message;
    const auto holds = [&](std::span<const Declaration> candidate) {
      const std::optional<Death> death = run_in_worker(diff_.own.patience, [&] {
        for (const Declaration& declaration : candidate) comparer_.add(declaration);
      });
      return death && death->how == ending;
    };
    options_.use_kernel = false;
    return reduce(terms_, first_version(terms_, culprit_, holds), holds, options_);
  }

  // Our own two must keep their verdicts, which is quick to test, and then each external its own.
  std::vector<Declaration> against_targets() {
    Exporter exporter(terms_, options_.prelude);
    const auto targets_hold = [&](std::span<const Declaration> candidate) {
      const std::vector<Declaration> exported = exporter.completed(candidate);
      for (std::size_t i = 0; i < diff_.targets.size(); ++i) {
        const Answer& seen = culprit_.row[i].kernel;
        if (seen.verdict.outcome() == Outcome::skip) continue;
        const Answer now = to_answer(diff_.targets[i]->check({exported, &exporter, candidate}));
        if (now.verdict.message != seen.verdict.message) return false;
      }
      return true;
    };
    const std::vector<Declaration> start = first_version(terms_, culprit_, targets_hold);
    const TightTimeouts timeouts = timeouts_for(start);
    const Symptom symptom = own_symptom(start);
    if (symptom.kind == Class::undecided) return reduce(terms_, start, targets_hold, options_);
    tighten_budgets(comparer_, [&] { return own_symptom(start) == symptom; });
    ShowsSymptom ours_hold(comparer_, symptom, culprit_.name, judges_);
    const auto holds = [&](std::span<const Declaration> candidate) {
      return ours_hold(candidate) && targets_hold(candidate);
    };
    // An external checker that accepts the file shows that it has no other fault.
    return gravest_class(culprit_.row) == Class::agree ? with_one_fault(start, holds)
                                                       : reduce(terms_, start, holds, options_);
  }

  TightTimeouts timeouts_for(std::span<const Declaration> start) {
    return {terms_, culprit_, diff_.targets, options_.prelude, start};
  }

  Symptom own_symptom(std::span<const Declaration> declarations) {
    comparer_.push();
    Symptom last;
    for (const Declaration& declaration : declarations)
      last = symptom_of(comparer_.add(declaration), judges_);
    comparer_.pop();
    return last;
  }

  TermStore& terms_;
  const Culprit& culprit_;
  const DiffOptions& diff_;
  ReduceOptions options_;
  Comparer comparer_;
  Judges judges_ = Judges::both;
};

}  // namespace

const Verdict* rejection_in(const Comparison& comparison) {
  for (const Answer* answer : {&comparison.spec, &comparison.kernel}) {
    if (answer->verdict.outcome() == Outcome::reject) return &answer->verdict;
  }
  return nullptr;
}

std::optional<Culprit> find_culprit(TermStore& terms, const Document& document,
                                    const DiffOptions& options) {
  std::optional<Culprit> culprit;
  std::size_t culprit_position = 0;
  std::vector<std::size_t> sound;
  run_diff(terms, document, options, [&](std::size_t position, std::span<const Comparison> row) {
    const Interest interest = interest_of(row);
    const Declaration& declaration = document.declarations[position];
    if (interest > (culprit ? interest_of(culprit->row) : Interest::none)) {
      culprit = {
          name_of(declaration), {row.begin(), row.end()}, pick(document.declarations, sound)};
      culprit->declarations.push_back(declaration);
      culprit_position = position;
    }
    if (interest == Interest::none &&
        row.front().spec.verdict.reason != Reason::depends_on_failure) {
      sound.push_back(position);
    }
    return is_divergence(gravest_class(row)) ? kernel::Next::stop : kernel::Next::proceed;
  });
  if (culprit) culprit->sequel = sequel_of(terms, document.declarations, culprit_position);
  return culprit;
}

std::string describe(const Culprit& culprit, std::span<const std::string> labels) {
  const Class kind = gravest_class(culprit.row);
  std::string text = fmt::format("{} {}:", kind == Class::agree ? "rejected" : to_string(kind),
                                 to_string(culprit.name));
  for (std::size_t i = 0; i < labels.size(); ++i) {
    text += fmt::format(" {} {},", labels[i], to_string(culprit.row[i].kernel));
  }
  return text + " spec " + to_string(culprit.row.front().spec);
}

io::Expectation expectation_for(const Culprit& culprit) {
  using Kind = io::Expectation::Kind;
  const Verdict& verdict = culprit.row.front().spec.verdict;
  if (gravest_class(culprit.row) == Class::known) {
    return {.kind = Kind::either, .why = std::string(to_string(culprit.row.front().gap->gap))};
  }
  if (verdict.accepted()) return {Kind::accept};
  // An external checker gives no reason.
  const Verdict* rejection = rejection_in(culprit.row.front());
  if (rejection != nullptr && rejection->reason != Reason::malformed) {
    return {Kind::reject,
            to_string(culprit.name),
            rejection->reason,
            {},
            gravest_class(culprit.row) == Class::undecided};
  }
  return {.kind = Kind::either, .why = "the spec gave no verdict"};
}

std::vector<Declaration> reduce_culprit(TermStore& terms, const Culprit& culprit,
                                        const DiffOptions& diff, ReduceOptions options) {
  return CulpritReducer(terms, culprit, diff, std::move(options)).run();
}

}  // namespace leantwin::fuzz
