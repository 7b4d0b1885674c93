#include "fuzz/findings/shrink.h"

#include <algorithm>
#include <cstdio>

#include "fuzz/findings/escalation.h"
#include "fuzz/reduce/reduce.h"
#include "fuzz/support/selection.h"
#include "fuzz/workers/worker.h"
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
  Shrinker(Harness& harness, const FailingCase& failing, milliseconds time)
      : harness_(harness),
        failing_(failing),
        test_(harness.cases().make(failing.seeds)),
        deadline_(std::chrono::steady_clock::now() + time) {}

  [[nodiscard]] const TestCase& test() const { return test_; }

  // The finding's hang, if it is one, has been sat out before.
  [[nodiscard]] Examination first_examination() const {
    return {.hangs = failing_.cause.kind == FindingClass::crash ? Hangs::assume : Hangs::confirm};
  }

  bool shows_cause(const TestCase& test, Hangs hangs = Hangs::assume) {
    if (failing_.killed_worker) return kills_worker(test);
    const std::optional<Violation> violation =
        harness_.examine(test, {.hangs = hangs, .wanted = &failing_.cause}).violation;
    return violation && violation->cause == failing_.cause;
  }

  // Leaves out the oracles that the finding does not need, so that `diff` reproduces it.
  void drop_oracles() {
    TestCase plain = test_;
    plain.rerun = Rerun::none;
    if (test_.rerun != Rerun::none && !try_instead(plain) && test_.rerun == Rerun::rewritten) {
      plain.content.declarations = rewritten(harness_.terms(), test_);
      try_instead(plain);
    }
    plain = test_;
    plain.claims = Claims::ignore;
    if (test_.claims == Claims::verify) try_instead(plain);
  }

  // A case declares its names below one that holds its seed, and that only clutters a finding.
  void shorten_names() {
    if (failing_.seeds.size() != 1) return;
    TermStore& terms = harness_.terms();
    const Name root = terms.name("s" + std::to_string(failing_.seeds.front()));
    TestCase shorter = test_;
    io::olean::Renaming renaming;
    for (const Declaration& declaration : test_.content.declarations) {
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

  // A smaller case may be only slow where the first hung.
  void reduce_and_confirm() {
    const TestCase first = test_;
    reduce_case();
    shorten_names();
    const bool may_be_slow = harness_.settings().against && !failing_.killed_worker &&
                             failing_.cause.kind == FindingClass::crash;
    if (may_be_slow && !shows_cause(test_, Hangs::confirm)) test_ = first;
  }

  void reduce_case() {
    const FindingClass kind = failing_.cause.kind;
    if (kind == FindingClass::shared_rejection || kind == FindingClass::unexpected) {
      return keep_what_culprit_needs();
    }
    // No edit is known to keep the fault that was planted.
    if (kind == FindingClass::shared_acceptance) return;
    test_.content.validity = Validity::unknown;
    reduce_on_base();
    const bool on_file = test_.base != BaseId::empty && !harness_.settings().files.empty();
    if (on_file && try_instead(standalone(harness_, test_))) reduce_on_base();
  }

 private:
  bool try_instead(const TestCase& candidate) {
    const bool shows = shows_cause(candidate);
    if (shows) test_ = candidate;
    return shows;
  }

  bool kills_worker(const TestCase& test) {
    pulse();
    // Each step towards a smaller hang waits this long, and a case takes about a millisecond.
    const bool hangs = failing_.cause.reason == kTimeOut;
    const milliseconds timeout = harness_.settings().timeout;
    const Patience patience = hangs ? std::min(timeout, milliseconds(500)) : timeout;
    const std::optional<Death> death = run_in_worker(patience, [&] {
      std::fclose(stderr);
      harness_.examine(test);
    });
    return death && cause_of_death(death->how).reason == failing_.cause.reason;
  }

  void reduce_on_base() {
    const auto left = deadline_ - std::chrono::steady_clock::now();
    if (left <= milliseconds(0)) return;
    TestCase candidate = test_;
    const Predicate holds = [&](std::span<const Declaration> declarations) {
      candidate.content.declarations.assign(declarations.begin(), declarations.end());
      return shows_cause(candidate);
    };
    test_.content.declarations =
        reduce(harness_.terms(), test_.content.declarations, holds,
               {.prelude = harness_.cases().declarations(test_.base),
                .use_kernel = !failing_.killed_worker || harness_.settings().against != nullptr,
                .time = std::chrono::ceil<milliseconds>(left)});
  }

  // The case stays valid without the declarations that the rejected one does not use.
  void keep_what_culprit_needs() {
    const std::optional<Violation> violation = harness_.examine(test_).violation;
    if (!violation) return;
    const std::vector<Declaration>& all = test_.content.declarations;
    TestCase part = test_;
    part.content.declarations =
        pick(all, DependencyIndex(harness_.terms(), all).closure(std::vector{violation->culprit}));
    try_instead(part);
  }

  Harness& harness_;
  const FailingCase& failing_;
  TestCase test_;
  std::chrono::steady_clock::time_point deadline_;
};

WriteUp final_write_up(Harness& harness, const TestCase& test, const FailingCase& failing,
                       const Examination& how) {
  if (!failing.killed_worker) {
    return full_write_up(harness, test, failing, harness.examine(test, how).violation);
  }
  WriteUp written = full_write_up(harness, test, failing, std::nullopt);
  const std::shared_ptr<Target>& against = harness.settings().against;
  written.view.answers.insert(written.view.answers.begin(),
                              {failing.cause.topic == kOurOwn ? "leantwin"
                               : against                      ? against->name()
                                                              : "kernel",
                               Answer::crash(failing.cause.reason)});
  return written;
}

}  // namespace

void shrink(Harness& harness, const FailingCase& failing, milliseconds time,
            const Post<WriteUp>& post) {
  const Scratch scratch(harness.terms());
  const auto deadline = std::chrono::steady_clock::now() + time;
  Shrinker shrinker(harness, failing, may_escalate(failing) ? time * 2 / 3 : time);
  const bool reducing = time > milliseconds(0);
  if (reducing && !shrinker.shows_cause(shrinker.test(), shrinker.first_examination().hangs))
    return post(WriteUp{.recurred = false});
  if (reducing || !failing.killed_worker) shrinker.drop_oracles();
  if (reducing) shrinker.reduce_and_confirm();

  // The full write-up asks the spec, and our kernel completes the export: either may be what
  // crashed.
  if (failing.killed_worker) post(bare_write_up(harness, shrinker.test(), failing));
  post(final_write_up(harness, shrinker.test(), failing, shrinker.first_examination()));
  if (!reducing || !may_escalate(failing)) return;
  escalate_finding(harness, failing, shrinker.test(), deadline, [&](const TestCase& proof) {
    post(false_proof_write_up(harness, proof, failing));
  });
}

void show_sample(Harness& harness, std::span<const Seeds> candidates, const Post<WriteUp>& post) {
  for (const Seeds& seeds : candidates) {
    const Scratch scratch(harness.terms());
    const TestCase test = harness.cases().make(seeds);
    if (test.content.declarations.empty()) continue;
    const SpecPass pass = run_spec(harness.spec(test.base), test.content.declarations);
    if (!pass.verdict.accepted() && &seeds != &candidates.back()) continue;
    return post(full_write_up(harness, test, std::nullopt, std::nullopt));
  }
}

}  // namespace leantwin::fuzz
