#include "tools/cli/audit_text.h"

#include <fmt/core.h>

#include <cstdint>
#include <vector>

#include "fuzz/audit/wording/conclusion.h"
#include "fuzz/audit/wording/facts.h"
#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

Style style_of_tone(fuzz::Tone tone) {
  if (tone == fuzz::Tone::undecided) return Style::warning;
  return tone == fuzz::Tone::good ? Style::good : Style::bad;
}

void print_derivation(const translate::Derivation& tree, std::size_t indent) {
  print_line(fmt::format("{}{}  {}{}", std::string(indent, ' '), styled(Style::strong, tree.rule),
                         printable(tree.conclusion),
                         tree.truncated ? styled(Style::faint, "  …") : ""));
  for (const translate::Derivation& premise : tree.premises) print_derivation(premise, indent + 2);
}

enum class FaultTerms : bool { shown, left_for_later };

void print_file_answer(const fuzz::FileAnswer& file, std::size_t width, FaultTerms terms) {
  fuzz::Answer answer = placed_answer(file);
  if (file.rejected + file.declined > 1) {
    answer.verdict.message += fmt::format(" (and {} more)", file.rejected + file.declined - 1);
  }
  if (terms == FaultTerms::left_for_later) answer.verdict.exhibits.clear();
  print_answer(printable(file.checker), width, answer);
}

void print_verdicts(const fuzz::Audit& audit) {
  std::vector<std::string> labels;
  for (const fuzz::FileAnswer& other : audit.others) labels.push_back(other.checker);
  const std::size_t width = label_width(labels);
  for (const fuzz::FileAnswer& other : audit.others) {
    const bool is_explained = other.declaration == audit.spec.declaration;
    print_file_answer(other, width, is_explained ? FaultTerms::left_for_later : FaultTerms::shown);
  }
  print_file_answer(audit.spec, width,
                    audit.rejection ? FaultTerms::left_for_later : FaultTerms::shown);
  if (audit.verifies_claims) {
    print_line(fmt::format("  {:{}}  {}", "claims", width, claims_summary(audit.claims)));
  }
  if (audit.claims.refutation) {
    print_file_answer({{}, {*audit.claims.refutation}, audit.refuted_in}, width, FaultTerms::shown);
  }
}

void print_asked(const fuzz::Audit& audit, Detail detail) {
  constexpr std::size_t kOnOneScreen = 8;
  const fuzz::ShownClaims shown =
      claims_to_show(audit, detail == Detail::all ? SIZE_MAX : kOnOneScreen);
  for (const fuzz::AuditedClaim* claim : shown.claims) {
    print_line(fmt::format("\n{}: {}", abridged(claim_title(*claim)),
                           styled(style_of_tone(tone_of(*claim)), result_in_words(*claim))));
    print_exhibits(claim_facts(*claim), 2);
  }
  if (shown.left_out > 0) print_line(fmt::format("\nand {} more: -v prints them", shown.left_out));
}

}  // namespace

void print_audit(const fuzz::Audit& audit, const std::string& input, Detail detail) {
  std::string heading = input_label(input);
  if (audit.is_read) heading += ": " + fuzz::counted(audit.declarations, "declaration");
  if (audit.skipped > 0) heading += fmt::format(", {} skipped", audit.skipped);
  if (audit.is_by_name) {
    heading +=
        fmt::format("; only what {} needs", audit.has_challenge ? "the challenge" : "--only");
  }
  print_line(heading);
  if (audit.has_checked_anything() || audit.has_targets) print_verdicts(audit);
  if (audit.is_read) print_line();
  print_exhibits(audit_facts(audit), 2);
  print_asked(audit, detail);
  if (audit.rejection) {
    print_line("\nwhy the spec rejects " + abridged(audit.rejection->declaration) + ":");
    print_exhibits(rejection_facts(*audit.rejection), 2);
  }
  for (const fuzz::NamedDerivation& derivation : audit.derivations) {
    print_line(fmt::format("\nderivation of {}:", abridged(derivation.declaration)));
    if (derivation.trees.empty()) print_line("  none: the spec does not accept it");
    for (const translate::Derivation& tree : derivation.trees) print_derivation(tree, 2);
  }
  print_line();
  Assumptions{audit.trusted, audit.is_read ? audit.spec.declined : 0}.print();
  const fuzz::Conclusion conclusion = conclusion_of(audit);
  print_line(styled(style_of_tone(conclusion.tone), abridged(conclusion.text)));
}

}  // namespace leantwin::cli
