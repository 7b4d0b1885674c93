#include "fuzz/campaign/other_modes.h"

#include <utility>

#include "fuzz/campaign/oracles.h"
#include "kernel/check/scheduler.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

using Answers = std::vector<Answer>;
using CaseDeclarations = std::span<const Declaration>;

constexpr std::uint32_t kDerivationDepth = 2;

// The spec judges the records that the kernel would export, and the kernel reads them back.
Answers with_completed_blocks(Comparer& comparer, CaseDeclarations declarations) {
  const Scope scope(comparer);
  comparer.set_claims(Claims::ignore);
  Answers answers;
  for (Declaration declaration : declarations) {
    if (auto* block = std::get_if<InductiveBlock>(&declaration)) {
      *block = comparer.kernel().complete(*block);
    }
    const Comparison comparison = comparer.add(declaration);
    answers.push_back(comparison.kernel.verdict.accepted() ? comparison.spec : comparison.kernel);
  }
  return answers;
}

// Asks about the body of a definition's value, with its leading binders as a local context.
Verdict query_value(TermStore& terms, Comparer& comparer, const Definition& definition) {
  kernel::Kernel& kernel = comparer.kernel();
  LocalContext context{.level_params = definition.signature.level_params};
  Expr term = definition.value;
  while (term.is(ExprKind::lam) || term.is(ExprKind::let)) {
    const Name name = terms.numbered(terms.name("_query"), context.entries.size());
    context.entries.push_back(
        {name, term.domain(), term.is(ExprKind::let) ? term.let_value() : Expr()});
    term = instantiate(terms, term.body(), std::vector{terms.fvar(name)});
  }
  try {
    const Expr normal = kernel.whnf(term, context);
    const std::pair<Claim::Kind, Expr> claims[] = {
        {Claim::Kind::infer, kernel.infer(term, context)},
        {Claim::Kind::infer, kernel.infer_unchecked(term, context)},
        {Claim::Kind::whnf_core, kernel.whnf_core(term, context)},
        {Claim::Kind::whnf, normal}};
    for (const auto& [kind, answer] : claims) {
      Verdict verdict = comparer.spec().verify({kind, context, term, answer});
      if (!verdict.accepted()) return comparer.spec().known_gap() ? Verdict{} : verdict;
    }
    if (kernel.is_def_eq(term, normal, context)) return {};
    return {Reason::value_mismatch, "a term differs from its own head normal form"};
  } catch (const kernel::QueryError& error) {
    return error.verdict();
  }
}

Answers through_queries(TermStore& terms, Comparer& comparer, CaseDeclarations declarations) {
  const Scope scope(comparer);
  comparer.set_claims(Claims::ignore);
  Answers answers;
  for (const Declaration& declaration : declarations) {
    Answer& answer = answers.emplace_back(comparer.add(declaration).kernel);
    const auto* definition = std::get_if<Definition>(&declaration);
    if (answer.verdict.accepted() && definition != nullptr && definition->value) {
      answer.verdict = query_value(terms, comparer, *definition);
    }
  }
  return answers;
}

Answers with_explanations(translate::SpecChecker& spec, CaseDeclarations declarations) {
  const translate::SpecOptions usual = spec.options();
  translate::SpecOptions explaining = usual;
  explaining.explain = true;
  spec.set_options(explaining);
  Answers answers;
  {
    const Scope scope(spec);
    for (const Declaration& declaration : declarations) {
      // They are made only to see that making them does not crash.
      if (answers.emplace_back(spec.add_decl(declaration)).verdict.accepted()) {
        static_cast<void>(spec.derivation(kDerivationDepth));
      } else {
        static_cast<void>(spec.explanation());
      }
    }
  }
  spec.set_options(usual);
  return answers;
}

// Only those before the first unsafe declaration are bound to keep their outcomes.
Answers with_unsafe_checked(kernel::Kernel& kernel, CaseDeclarations declarations) {
  const kernel::Options usual = kernel.options();
  kernel::Options relaxed = usual;
  relaxed.check_unsafe = true;
  kernel.set_options(relaxed);
  Answers answers;
  {
    const Scope scope(kernel);
    bool all_safe = true;
    for (const Declaration& declaration : declarations) {
      const Verdict verdict = kernel.add_decl(declaration);
      all_safe = all_safe && is_safe(declaration);
      if (all_safe) answers.push_back({verdict});
    }
  }
  kernel.set_options(usual);
  return answers;
}

class CaseSource final : public DeclarationSource {
 public:
  explicit CaseSource(const Trial& trial)
      : base_(trial.prelude), own_(trial.content.declarations) {}

  std::optional<Declaration> next() override {
    CaseDeclarations& rest = base_.empty() ? own_ : base_;
    if (rest.empty()) return std::nullopt;
    return std::exchange(rest, rest.subspan(1)).front();
  }

 private:
  CaseDeclarations base_;
  CaseDeclarations own_;
};

// As `leantwin check` does it, which may unfold a definition before it has been checked.
Answers through_scheduler(TermStore& terms, const kernel::Options& options, const Trial& trial) {
  CaseSource source(trial);
  std::size_t seen = 0;
  Answers answers;
  kernel::check_all(terms, source, options, 1, [&](const kernel::Checked& checked) {
    if (++seen > trial.prelude.size()) answers.push_back({checked.verdict});
    return kernel::Next::proceed;
  });
  return answers;
}

}  // namespace

std::vector<Answer> rerun_in_other_mode(TermStore& terms, Comparer& comparer, const Trial& trial) {
  const CaseDeclarations declarations = trial.content.declarations;
  switch (trial.rerun) {
    case Rerun::completed:
      return with_completed_blocks(comparer, declarations);
    case Rerun::queried:
      return through_queries(terms, comparer, declarations);
    case Rerun::explained:
      return with_explanations(comparer.spec(), declarations);
    case Rerun::unsafe_checked:
      return with_unsafe_checked(comparer.kernel(), declarations);
    default:
      return through_scheduler(terms, comparer.kernel().options(), trial);
  }
}

}  // namespace leantwin::fuzz
