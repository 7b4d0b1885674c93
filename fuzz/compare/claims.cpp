#include "fuzz/compare/claims.h"

#include <fmt/core.h>

#include "fuzz/compare/guards.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

std::string_view query_name(Claim::Kind kind) {
  switch (kind) {
    case Claim::Kind::infer:
      return "infer";
    case Claim::Kind::whnf:
      return "whnf";
    case Claim::Kind::whnf_core:
      return "whnf_core";
    case Claim::Kind::def_eq:
      break;
  }
  return "is_def_eq";
}

Verdict refutation_of(const Claim& claim, Verdict verdict) {
  constexpr std::size_t kEntriesShown = 8;
  const std::vector<LocalEntry>& entries = claim.context.entries;
  std::vector<Exhibit> exhibits;
  for (const LocalEntry& entry : std::span(entries).last(std::min(entries.size(), kEntriesShown))) {
    std::string text = to_string(entry.name) + " : " + to_string(entry.type);
    if (entry.value) text += " := " + to_string(entry.value);
    exhibits.push_back({"given", std::move(text)});
  }
  exhibits.push_back({"claim", fmt::format("{} {} {}", to_string(claim.subject),
                                           claim.kind == Claim::Kind::infer ? ":" : "≡",
                                           to_string(claim.answer))});
  verdict.exhibits.insert(verdict.exhibits.begin(), exhibits.begin(), exhibits.end());
  verdict.message =
      fmt::format("an answer of {} has no derivation: {}", query_name(claim.kind), verdict.message);
  return verdict;
}

}  // namespace

ClaimReport& ClaimReport::operator+=(const ClaimReport& other) {
  derived += other.derived;
  undecided += other.undecided;
  refuted += other.refuted;
  if (!refutation) refutation = other.refutation;
  return *this;
}

void verify_claim(translate::SpecChecker& spec, const Claim& claim, ClaimReport& report) {
  Verdict verdict = spec.verify(claim);
  if (verdict.accepted()) {
    ++report.derived;
    return;
  }
  if (verdict.outcome() != Outcome::reject) {
    ++report.undecided;
    return;
  }
  ++report.refuted;
  if (!report.refutation) report.refutation = refutation_of(claim, std::move(verdict));
}

Verdict add_with_claims(kernel::Kernel& kernel, translate::SpecChecker& spec,
                        const Declaration& declaration, ClaimReport& report) {
  // The spec has no rules for what is unsafe.
  if (!is_safe(declaration)) return kernel.add_decl(declaration);
  const Varied listening(kernel, [&](kernel::Options& options) {
    options.on_claim = [&](const Claim& claim) { verify_claim(spec, claim, report); };
  });
  return kernel.add_decl(declaration);
}

}  // namespace leantwin::fuzz
