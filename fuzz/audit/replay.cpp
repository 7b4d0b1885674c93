#include "fuzz/audit/replay.h"

#include "fuzz/audit/wording/forged_recursor.h"
#include "fuzz/support/records.h"
#include "fuzz/targets/exporter.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::fuzz {
namespace {

// Recording costs time, so it is on only for the last.
Verdict replay(translate::SpecChecker& spec, std::span<const Declaration> support) {
  for (const Declaration& needed : support.first(support.size() - 1)) spec.assume(needed);
  translate::SpecOptions options = spec.options();
  options.explain = true;
  spec.set_options(options);
  return spec.add_decl(support.back());
}

}  // namespace

Rejection explain_rejection(TermStore& terms, std::span<const Declaration> support,
                            const translate::SpecOptions& options, KernelUse kernel) {
  constexpr std::size_t kLongestText = 20'000;
  translate::SpecChecker spec(terms, options);
  Rejection rejection{.verdict = replay(spec, support), .explanation = spec.explanation()};
  if (kernel == KernelUse::avoided) return rejection;

  const std::span needed = support.first(support.size() - 1);
  rejection.text = io::write_twin(terms, without_derived(terms, support.last(1), needed));
  if (rejection.text.size() > kLongestText) rejection.text.clear();
  if (rejection.verdict.reason == Reason::recursor_mismatch) {
    const auto& block = std::get<InductiveBlock>(support.back());
    const Declaration plain = bare(block);
    const std::vector<Declaration> derived = Exporter(terms, needed).completed({&plain, 1});
    rejection.gain = gain_of_forgery(terms, block, std::get<InductiveBlock>(derived.front()));
  }
  return rejection;
}

std::vector<translate::Derivation> derivation_of(TermStore& terms,
                                                 std::span<const Declaration> support,
                                                 const translate::SpecOptions& options,
                                                 std::uint32_t depth) {
  translate::SpecChecker spec(terms, options);
  if (!replay(spec, support).accepted()) return {};
  return spec.derivation(depth);
}

}  // namespace leantwin::fuzz
