#include "fuzz/oracles/oracles.h"

namespace leantwin::fuzz {

bool SpecPass::advance(std::size_t next, const Verdict& given, bool at_gap) {
  position = next;
  met_gap |= at_gap;
  if (given.outcome() == Outcome::skip) {
    skipped_any = true;
  } else {
    verdict = given;
  }
  return verdict.accepted();
}

SpecPass run_spec(translate::SpecChecker& spec, std::span<const Declaration> declarations) {
  const Scope scope(spec);
  SpecPass pass;
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    const Verdict verdict = spec.add_decl(declarations[position]);
    if (!pass.advance(position, verdict, spec.known_gap().has_value())) break;
  }
  return pass;
}

std::optional<Violation> violation_of_construction(const Case& content, const SpecPass& pass) {
  if (pass.met_gap) return std::nullopt;
  if (content.validity == Validity::valid && pass.verdict.outcome() == Outcome::reject) {
    return Violation{cause_of_verdict(FindingClass::shared_rejection, pass.verdict,
                                      content.declarations[pass.position], std::nullopt),
                     pass.position};
  }
  if (content.validity == Validity::invalid && pass.verdict.accepted() && !pass.skipped_any) {
    const std::string fault(to_string(content.fault.value_or(Fault::mutation)));
    return Violation{{FindingClass::shared_acceptance, fault}, pass.position};
  }
  return std::nullopt;
}

}  // namespace leantwin::fuzz
