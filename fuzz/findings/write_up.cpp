#include "fuzz/findings/write_up.h"

#include <fmt/core.h>

#include <numeric>

#include "fuzz/findings/wording.h"
#include "fuzz/oracles/reducts.h"
#include "fuzz/support/selection.h"
#include "fuzz/support/text.h"
#include "kernel/io/lean/writer.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::fuzz {
namespace {

std::size_t step_count(std::span<const translate::Derivation> steps) {
  std::size_t count = steps.size();
  for (const translate::Derivation& step : steps) count += step_count(step.premises);
  return count;
}

// As deep as a reader may care to unfold.
std::vector<translate::Derivation> readable_derivation(const translate::SpecChecker& spec) {
  constexpr std::uint32_t kGreatestDepth = 10;
  constexpr std::size_t kMostSteps = 150;
  std::vector<translate::Derivation> chosen = spec.derivation(1);
  for (std::uint32_t depth = 2; depth <= kGreatestDepth; ++depth) {
    std::vector<translate::Derivation> deeper = spec.derivation(depth);
    if (step_count(deeper) > kMostSteps) break;
    chosen = std::move(deeper);
  }
  return chosen;
}

// Puts into `view` why the spec accepts or rejects the last of `declarations`.
void explain_last(translate::SpecChecker& spec, std::span<const Declaration> declarations,
                  CaseView& view) {
  const Varied explaining(spec, [](translate::SpecOptions& options) { options.explain = true; });
  const Scope scope(spec);
  Verdict last;
  for (const Declaration& declaration : declarations) last = spec.add_decl(declaration);
  if (last.accepted()) view.derivations = readable_derivation(spec);
  if (last.outcome() == Outcome::reject) view.explanation = spec.explanation();
}

io::Expectation expectation_of(const Case& content, const SpecPass& pass,
                               const std::optional<FailingCase>& failing) {
  using Kind = io::Expectation::Kind;
  const auto is = [&](FindingClass kind) { return failing && failing->cause.kind == kind; };
  if (is(FindingClass::shared_acceptance)) {
    return {.kind = Kind::either, .why = "it was built to be invalid, and the spec accepts it"};
  }
  if (is(FindingClass::shared_rejection) || pass.verdict.accepted()) return {Kind::accept};
  if (is(FindingClass::unexpected) && content.validity == Validity::valid) {
    return {.kind = Kind::accept, .may_decline = true};
  }
  if (pass.verdict.outcome() == Outcome::decline) {
    return {.kind = Kind::either, .why = "the spec declines it"};
  }
  return {Kind::reject, to_string(name_of(content.declarations[pass.position])),
          pass.verdict.reason};
}

std::string comment_on(const std::optional<FailingCase>& failing,
                       std::span<const NamedAnswer> answers) {
  if (!failing) return {};
  return fmt::format("Found by fuzzing. {}: {}", to_string(failing->cause.kind),
                     title_of(failing->cause, answers));
}

// It says what is right, since `lean` can only tell whether its kernel accepts.
std::string lean_text(Harness& harness, const TestCase& test, std::string comment,
                      const Verdict& spec) {
  if (spec.outcome() == Outcome::reject)
    comment += "\nThe last declaration must be refused: " + spec.message;
  if (spec.accepted()) comment += "\nEvery declaration has a derivation.";
  return io::write_lean(harness.terms(), standalone(harness, test).content.declarations, comment);
}

std::string twin_text(Harness& harness, const TestCase& test, std::string comment,
                      io::Expectation expectation) {
  const bool on_prelude = test.base != BaseId::empty && harness.settings().files.empty();
  io::TwinOptions options{.comment = std::move(comment),
                          .expectation = std::move(expectation),
                          .prelude = on_prelude ? io::PreludeUse::assumed : io::PreludeUse::detect};
  return io::write_twin(harness.terms(),
                        (on_prelude ? test : standalone(harness, test)).content.declarations,
                        options);
}

bool is_refuted_reduct(const Settings& settings, const std::optional<FailingCase>& failing) {
  return settings.against && failing && failing->cause.kind == FindingClass::refuted;
}

std::string diff_command_for(const Settings& settings, const TestCase& test,
                             const std::optional<FailingCase>& failing) {
  const bool diff_shows_it = failing && failing->cause.kind <= FindingClass::refuted &&
                             test.rerun == Rerun::none && !settings.diff_command.empty();
  if (!diff_shows_it || is_refuted_reduct(settings, failing)) return {};
  std::string command = settings.diff_command + (test.claims == Claims::verify ? " --claims" : "");
  // `diff` would sit through a hang for minutes.
  if (failing->cause.kind == FindingClass::crash &&
      command.find(" --timeout ") == std::string::npos) {
    command += fmt::format(" --timeout {}ms", settings.hang_time.count());
  }
  return command;
}

}  // namespace

TestCase standalone(Harness& harness, const TestCase& test) {
  const std::span<const Declaration> base = harness.cases().declarations(test.base);
  const std::vector<Declaration>& own = test.content.declarations;
  std::vector<Declaration> all(base.begin(), base.end());
  all.insert(all.end(), own.begin(), own.end());
  std::vector<std::size_t> roots(own.size());
  std::iota(roots.begin(), roots.end(), base.size());

  TestCase result = test;
  result.base = BaseId::empty;
  result.content.declarations = pick(all, DependencyIndex(harness.terms(), all).closure(roots));
  return result;
}

WriteUp bare_write_up(Harness& harness, const TestCase& test, const FailingCase& failing) {
  const io::Expectation any{.kind = io::Expectation::Kind::either,
                            .why = "a checker crashed on it"};
  const std::string comment = comment_on(failing, {});
  return {.view = {.text = twin_text(harness, test, comment, any)},
          .ndjson = io::to_ndjson(standalone(harness, test).content.declarations),
          .lean = lean_text(harness, test, comment, {Reason::unsupported}),
          .diff_command = diff_command_for(harness.settings(), test, failing)};
}

WriteUp full_write_up(Harness& harness, const TestCase& test,
                      const std::optional<FailingCase>& failing,
                      const std::optional<Violation>& violation) {
  const std::span<const Declaration> declarations = test.content.declarations;
  translate::SpecChecker& spec = harness.spec(test.base);
  const SpecPass pass = run_spec(spec, declarations);
  const std::size_t culprit = violation ? violation->culprit : pass.position;

  WriteUp written{.diff_command = diff_command_for(harness.settings(), test, failing)};
  CaseView& view = written.view;

  view.facts = {{"declaration", to_string(name_of(declarations[culprit]))}};
  if (test.content.fault) {
    view.facts.push_back({"planted fault", std::string(to_string(*test.content.fault))});
  }
  std::vector<std::string> features;
  for (const Feature feature : test.content.features.items()) {
    features.emplace_back(to_string(feature));
  }
  if (!features.empty()) view.facts.push_back({"features", joined(features)});
  view.answers =
      violation ? violation->answers : std::vector<NamedAnswer>{{"spec", {pass.verdict}}};
  explain_last(spec, declarations.first(culprit + 1), view);
  const std::string comment = comment_on(failing, view.answers);
  view.text = twin_text(harness, test, comment, expectation_of(test.content, pass, failing));
  TestCase judged = test;
  judged.content.declarations.resize(pass.position + 1);
  written.lean = lean_text(harness, judged, comment, pass.verdict);
  if (is_refuted_reduct(harness.settings(), failing)) {
    written.lean += lean_showing_reduct(name_of(declarations[culprit]));
  }

  // Another kernel was shown nothing past the spec's first rejection.
  written.ndjson = io::to_ndjson(
      harness.export_of(harness.settings().against ? judged : standalone(harness, test)));
  return written;
}

WriteUp false_proof_write_up(Harness& harness, const TestCase& proof, const FailingCase& failing) {
  WriteUp written = full_write_up(harness, proof, failing, harness.examine(proof).violation);
  const std::vector<Declaration>& own = proof.content.declarations;
  const SpecPass pass = run_spec(harness.spec(proof.base), own);
  const std::string comment =
      fmt::format("{}\nThe last declaration proves False with no axiom. {} must be refused: {}",
                  comment_on(failing, written.view.answers), to_string(name_of(own[pass.position])),
                  pass.verdict.message);
  written.lean =
      io::write_lean(harness.terms(), standalone(harness, proof).content.declarations, comment);
  written.ndjson = io::to_ndjson(harness.export_of(proof));
  written.proves_false = true;
  return written;
}

std::string_view tested_extension(const Settings& settings) {
  return settings.against && settings.against->link() != Link::server ? ".ndjson" : ".twin";
}

}  // namespace leantwin::fuzz
