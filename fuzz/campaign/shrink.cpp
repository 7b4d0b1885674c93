#include "fuzz/campaign/shrink.h"

#include <algorithm>
#include <cstdio>

#include "fuzz/campaign/draft.h"
#include "fuzz/reduce/reduce.h"
#include "fuzz/support/selection.h"
#include "fuzz/support/worker.h"
#include "kernel/io/olean/renaming.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz {
namespace {

using std::chrono::milliseconds;

Name without_root(TermStore& terms, Name name, Name root) {
  if (name.is_anonymous() || name == root) return name;
  const Name prefix = name.prefix() == root
                          ? Name()
                          : deep([&] { return without_root(terms, name.prefix(), root); });
  return name.is_number() ? terms.numbered(prefix, name.number()) : terms.name(prefix, name.text());
}

class Shrinker {
 public:
  Shrinker(Lab& lab, const Sighting& sighting, milliseconds time)
      : lab_(lab),
        sighting_(sighting),
        trial_(lab.trials().make(sighting.seeds)),
        deadline_(std::chrono::steady_clock::now() + time) {}

  [[nodiscard]] const Trial& trial() const { return trial_; }

  bool shows_cause(const Trial& trial) {
    if (sighting_.killed_worker) return kills_worker(trial);
    const std::optional<Violation> violation = lab_.examine(trial).violation;
    return violation && violation->cause == sighting_.cause;
  }

  // Leaves out the oracles that the finding does not need, so that `diff` reproduces it.
  void drop_oracles() {
    Trial plain = trial_;
    plain.rerun = Rerun::none;
    if (trial_.rerun != Rerun::none && !try_instead(plain) && trial_.rerun == Rerun::rewritten) {
      plain.content.declarations = rewritten(lab_.terms(), trial_);
      try_instead(plain);
    }
    plain = trial_;
    plain.claims = Claims::ignore;
    if (trial_.claims == Claims::verify) try_instead(plain);
  }

  // A case declares its names below one that holds its seed, and that only clutters a finding.
  void shorten_names() {
    if (sighting_.seeds.size() != 1) return;
    TermStore& terms = lab_.terms();
    const Name root = terms.name("s" + std::to_string(sighting_.seeds.front()));
    Trial shorter = trial_;
    io::olean::Renaming renaming;
    for (const Declaration& declaration : trial_.content.declarations) {
      for (const std::vector<Name>& names :
           {declared_names(terms, declaration), dependencies(terms, declaration)}) {
        for (const Name name : names) renaming.emplace(name, without_root(terms, name, root));
      }
    }
    for (Declaration& declaration : shorter.content.declarations) {
      declaration = io::olean::renamed(terms, std::move(declaration), renaming);
    }
    try_instead(shorter);
  }

  void reduce_case() {
    const FindingClass kind = sighting_.cause.kind;
    if (kind == FindingClass::shared_rejection || kind == FindingClass::unexpected) {
      return keep_what_culprit_needs();
    }
    // No edit is known to keep the fault that was planted.
    if (kind == FindingClass::shared_acceptance) return;
    trial_.content.validity = Validity::unknown;
    reduce_on_base();
    const bool on_file = trial_.base != BaseId::empty && !lab_.settings().files.empty();
    if (on_file && try_instead(standalone(lab_, trial_))) reduce_on_base();
  }

 private:
  bool try_instead(const Trial& candidate) {
    const bool shows = shows_cause(candidate);
    if (shows) trial_ = candidate;
    return shows;
  }

  bool kills_worker(const Trial& trial) {
    lab_.pulse();
    // Each step towards a smaller hang waits this long, and a case takes about a millisecond.
    const bool hangs = sighting_.cause == cause_of_death("timed out");
    const milliseconds timeout = lab_.settings().timeout;
    const Patience patience = hangs ? std::min(timeout, milliseconds(500)) : timeout;
    const TaskResult result = run_in_worker(patience, [&] {
      std::fclose(stderr);
      lab_.set_pulse([] {});
      lab_.examine(trial);
      return std::string();
    });
    return result.failure && cause_of_death(*result.failure) == sighting_.cause;
  }

  void reduce_on_base() {
    const auto left = deadline_ - std::chrono::steady_clock::now();
    if (left <= milliseconds(0)) return;
    Trial candidate = trial_;
    const Predicate holds = [&](std::span<const Declaration> declarations) {
      candidate.content.declarations.assign(declarations.begin(), declarations.end());
      return shows_cause(candidate);
    };
    trial_.content.declarations =
        reduce(lab_.terms(), trial_.content.declarations, holds,
               {.prelude = lab_.trials().declarations(trial_.base),
                .use_kernel = !sighting_.killed_worker || lab_.settings().against.has_value(),
                .time = std::chrono::ceil<milliseconds>(left)});
  }

  // The case stays valid without the declarations that the rejected one does not use.
  void keep_what_culprit_needs() {
    const std::optional<Violation> violation = lab_.examine(trial_).violation;
    if (!violation) return;
    const std::vector<Declaration>& all = trial_.content.declarations;
    Trial part = trial_;
    part.content.declarations =
        pick(all, DependencyIndex(lab_.terms(), all).closure(std::vector{violation->culprit}));
    try_instead(part);
  }

  Lab& lab_;
  const Sighting& sighting_;
  Trial trial_;
  std::chrono::steady_clock::time_point deadline_;
};

Draft final_draft(Lab& lab, const Trial& trial, const Sighting& sighting) {
  if (!sighting.killed_worker) {
    return full_draft(lab, trial, sighting, lab.examine(trial).violation);
  }
  Draft draft = full_draft(lab, trial, sighting, std::nullopt);
  const std::optional<OtherKernel>& against = lab.settings().against;
  draft.view.answers.insert(draft.view.answers.begin(), {against ? against->name : "kernel",
                                                         Answer::crash(sighting.cause.reason)});
  return draft;
}

}  // namespace

void shrink(Lab& lab, const Sighting& sighting, milliseconds time, const Post& post) {
  const Scratch scratch(lab.terms());
  Shrinker shrinker(lab, sighting, time);
  const bool reducing = time > milliseconds(0);
  if (reducing && !shrinker.shows_cause(shrinker.trial()))
    return post({.draft = Draft{.recurred = false}});
  if (reducing || !sighting.killed_worker) shrinker.drop_oracles();
  if (reducing) {
    shrinker.reduce_case();
    shrinker.shorten_names();
  }

  // The full draft asks the spec, and our kernel completes the export: either may be what crashed.
  if (sighting.killed_worker) post({.draft = bare_draft(lab, shrinker.trial(), sighting)});
  post({.draft = final_draft(lab, shrinker.trial(), sighting)});
}

void show_sample(Lab& lab, std::span<const Seeds> candidates, const Post& post) {
  for (const Seeds& seeds : candidates) {
    const Scratch scratch(lab.terms());
    const Trial trial = lab.trials().make(seeds);
    if (trial.content.declarations.empty()) continue;
    const SpecPass pass = run_spec(lab.spec(trial.base), trial.content.declarations);
    if (!pass.verdict.accepted() && &seeds != &candidates.back()) continue;
    return post({.draft = full_draft(lab, trial, std::nullopt, std::nullopt)});
  }
}

}  // namespace leantwin::fuzz
