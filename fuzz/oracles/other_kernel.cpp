// The oracles for a target, which gives one response to a whole case.
#include "fuzz/oracles/oracles.h"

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
                                          const Response& run) {
  if (run.reply == right_reply(pass)) return violation_of_construction(content, pass);
  if (run.reply != Reply::accept) return Violation{cause_of_run(run), pass.position};
  return Violation{cause_of_verdict(FindingClass::unsound, pass.verdict,
                                    content.declarations[pass.position], content.fault),
                   pass.position};
}

}  // namespace

TestResult judge_other_kernel(const Settings& settings, translate::SpecChecker& spec,
                              Exporter& exporter, const TestCase& test, Packing packing) {
  const Case& content = test.content;
  if (content.declarations.empty()) return {};
  const SpecPass pass = run_spec(spec, content.declarations);
  TestResult result{.spec = pass.verdict, .undecided = pass.verdict.outcome() == Outcome::decline};
  result.known = !result.undecided && kernels_may_differ(settings, content, pass);
  if (result.undecided || result.known) return result;
  result.packed = packing == Packing::allowed && content.packable && pass.verdict.accepted() &&
                  test.base != BaseId::empty && content.validity != Validity::invalid;
  if (result.packed) return result;

  // What follows a rejection could be refused in its stead, and so hide a wrongful acceptance.
  const std::vector<Declaration> exported =
      exporter.completed(std::span(content.declarations).first(pass.position + 1));
  const Response run = settings.against->check({exported, &exporter});
  result.other_kernel_accepted = run.reply == Reply::accept;
  result.undecided = run.reply == Reply::decline || run.reply == Reply::out_of_memory;
  if (!result.undecided) result.violation = violation_of_run(content, pass, run);
  if (!result.violation) return result;

  result.violation->answers = {{settings.against->name(), to_answer(run)},
                               {"spec", {pass.verdict}}};
  if (settings.baseline) {
    pulse();
    const Response before = settings.baseline->check({exported, &exporter});
    result.violation->answers.push_back({settings.baseline->name(), to_answer(before)});
    if (before.reply != right_reply(pass) || before.reply == run.reply) result.violation.reset();
  }
  return result;
}

}  // namespace leantwin::fuzz
