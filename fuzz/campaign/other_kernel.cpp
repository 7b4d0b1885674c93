// The oracles for another kernel, which gives one verdict on a whole export.
#include "fuzz/campaign/oracles.h"

namespace leantwin::fuzz {
namespace {

bool kernels_may_differ(const Settings& settings, const Case& content, const SpecPass& pass) {
  if (pass.met_gap) return true;
  if (!pass.verdict.accepted()) return false;
  // A planted fault that turns out to be none has often met a rule that only some kernels have.
  const bool missed =
      settings.files.empty() && content.fault && content.validity != Validity::invalid;
  return missed || pass.skipped_any || !portable_features().includes(content.features);
}

Reply right_reply(const SpecPass& pass) {
  return pass.verdict.accepted() ? Reply::accept : Reply::reject;
}

std::optional<Violation> violation_of_run(const Case& content, const SpecPass& pass,
                                          const ExternalRun& run) {
  if (run.reply == right_reply(pass)) return violation_of_construction(content, pass);
  if (run.reply != Reply::accept) return Violation{cause_of_run(run), pass.position};
  return Violation{cause_of_verdict(FindingClass::unsound, pass.verdict,
                                    content.declarations[pass.position], content.fault),
                   pass.position};
}

}  // namespace

Ruling judge_other_kernel(const Settings& settings, translate::SpecChecker& spec,
                          Exporter& exporter, const Trial& trial, Packing packing) {
  const Case& content = trial.content;
  if (content.declarations.empty()) return {};
  const SpecPass pass = run_spec(spec, content.declarations);
  Ruling ruling{.spec = pass.verdict, .undecided = pass.verdict.outcome() == Outcome::decline};
  ruling.known = !ruling.undecided && kernels_may_differ(settings, content, pass);
  if (ruling.undecided || ruling.known) return ruling;
  ruling.packed = packing == Packing::allowed && pass.verdict.accepted() &&
                  trial.base != BaseId::empty && content.validity != Validity::invalid;
  if (ruling.packed) return ruling;

  // What follows a rejection could be refused in its stead, and so hide a wrongful acceptance.
  const std::vector<Declaration> exported =
      exporter.standalone(std::span(content.declarations).first(pass.position + 1));
  const ExternalRun run = settings.against->run(exported);
  ruling.other_kernel_accepted = run.reply == Reply::accept;
  ruling.undecided = run.reply == Reply::decline || run.reply == Reply::out_of_memory;
  if (!ruling.undecided) ruling.violation = violation_of_run(content, pass, run);
  if (!ruling.violation) return ruling;

  ruling.violation->answers = {{settings.against->name, to_answer(run)}, {"spec", {pass.verdict}}};
  if (settings.baseline) {
    const ExternalRun before = settings.baseline->run(exported);
    ruling.violation->answers.push_back({settings.baseline->name, to_answer(before)});
    if (before.reply != right_reply(pass) || before.reply == run.reply) ruling.violation.reset();
  }
  return ruling;
}

}  // namespace leantwin::fuzz
