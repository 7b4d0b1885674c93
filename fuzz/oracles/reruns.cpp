#include "fuzz/oracles/reruns.h"

#include <algorithm>
#include <utility>

#include "fuzz/compare/guards.h"
#include "fuzz/support/records.h"
#include "kernel/check/scheduler.h"
#include "kernel/io/input.h"
#include "kernel/io/ndjson/writer.h"

namespace leantwin::fuzz {
namespace {

using Answers = std::vector<Answer>;
using CaseDeclarations = std::span<const Declaration>;

constexpr std::uint32_t kDerivationDepth = 2;

// What `answer` gives for each declaration in turn. The checker forgets them afterwards.
template <class Checker, class Add>
Answers answers_of(Checker& checker, CaseDeclarations declarations, Add answer) {
  const Scope scope(checker);
  Answers answers;
  for (const Declaration& declaration : declarations) answers.push_back({answer(declaration)});
  return answers;
}

Answers with_other_technique(kernel::Kernel& kernel, const TestCase& test) {
  const Varied varied(kernel, [&](kernel::Options& options) {
    options.caches = test.rerun != Rerun::caches_off;
    // Without them, a term that is much shared would take the whole budget.
    if (!options.caches) options.max_steps /= 20;
    options.colliding_hashes = test.rerun == Rerun::colliding_hashes;
    options.collect_eagerly = test.rerun == Rerun::eager_collection;
    options.guess_briefly = test.rerun == Rerun::brief_guesses;
  });
  return answers_of(kernel, test.content.declarations,
                    [&](const Declaration& declaration) { return kernel.add_decl(declaration); });
}

Declaration exported_and_read(TermStore& terms, const Declaration& declaration) {
  const std::string text = io::to_ndjson(std::span(&declaration, 1));
  return io::read_all(*io::open_bytes(terms, text, "export.ndjson")).at(0);
}

// The spec judges the records that the kernel would export, and the kernel reads them back.
Answers with_completed_blocks(TermStore& terms, Comparer& comparer, CaseDeclarations declarations) {
  return answers_of(comparer, declarations, [&](Declaration declaration) {
    if (const auto* block = std::get_if<InductiveBlock>(&declaration)) {
      declaration = exported_and_read(terms, comparer.kernel().complete(*block));
    }
    const Comparison comparison = comparer.add(declaration);
    return (comparison.kernel.verdict.accepted() ? comparison.spec : comparison.kernel).verdict;
  });
}

Answers through_queries(TermStore& terms, Comparer& comparer, CaseDeclarations declarations) {
  return answers_of(comparer, declarations, [&](const Declaration& declaration) {
    const auto* definition = std::get_if<Definition>(&declaration);
    const bool has_safe_value = definition != nullptr && definition->value && is_safe(declaration);
    const std::optional<Verdict> typing =
        has_safe_value ? std::optional(typing_by_queries(terms, comparer, *definition))
                       : std::nullopt;
    const Verdict verdict = comparer.add(declaration).kernel.verdict;
    // No query asks about a declaration's name or kind, or what became of those before it.
    const bool is_of_typing = verdict.reason != Reason::duplicate_name &&
                              verdict.reason != Reason::theorem_not_prop &&
                              verdict.outcome() != Outcome::skip;
    return typing && is_of_typing ? *typing : verdict;
  });
}

Answers with_explanations(translate::SpecChecker& spec, CaseDeclarations declarations) {
  const Varied varied(spec, [](translate::SpecOptions& options) { options.explain = true; });
  return answers_of(spec, declarations, [&](const Declaration& declaration) {
    Verdict verdict = spec.add_decl(declaration);
    // They are made only to see that making them does not crash.
    if (verdict.accepted()) {
      static_cast<void>(spec.derivation(kDerivationDepth));
    } else {
      static_cast<void>(spec.explanation());
    }
    return verdict;
  });
}

void check_unsafe_too(kernel::Options& options) {
  options.check_unsafe = true;
}

// The safe declarations keep their outcomes, for as long as the others pass.
Answers with_unsafe_checked(kernel::Kernel& kernel, CaseDeclarations declarations) {
  const Varied varied(kernel, check_unsafe_too);
  const Scope scope(kernel);
  Answers answers;
  for (const Declaration& declaration : declarations) {
    const Verdict verdict = kernel.add_decl(declaration);
    if (!is_safe(declaration) && !verdict.accepted()) break;
    answers.push_back({is_safe(declaration) ? verdict : Verdict{Reason::not_safe}});
  }
  return answers;
}

// The rules for what is unsafe allow all that the safe ones do, and do not ask for positivity. A
// prelude is left alone, since literals and the quotient need safe types.
Answers with_all_unsafe(kernel::Kernel& kernel, const TestCase& test) {
  const CaseDeclarations declarations = test.content.declarations;
  if (test.base == BaseId::empty) return {};
  const Answers as_given = answers_of(kernel, declarations, [&](const Declaration& declaration) {
    return kernel.add_decl(declaration);
  });
  const Varied varied(kernel, check_unsafe_too);
  const Scope scope(kernel);
  Answers answers;
  for (Declaration declaration : declarations) {
    const Verdict& before = as_given[answers.size()].verdict;
    mark_unsafe(declaration);
    const Verdict verdict = kernel.add_decl(declaration);
    if (!before.accepted()) {
      if (verdict.reason == Reason::non_positive)
        throw BrokenInvariant{"positivity was asked of an unsafe type"};
      break;
    }
    answers.push_back({verdict});
  }
  return answers;
}

class ScheduledCase final : public DeclarationSource {
 public:
  explicit ScheduledCase(const TestCase& test)
      : base_(test.prelude), own_(test.content.declarations) {}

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
Answers through_scheduler(TermStore& terms, const kernel::Options& options, const TestCase& test) {
  ScheduledCase source(test);
  std::size_t seen = 0;
  Answers answers;
  kernel::check_all(terms, source, options, 1, [&](const kernel::Checked& checked) {
    if (++seen > test.prelude.size()) answers.push_back({checked.verdict});
    return kernel::Next::proceed;
  });
  return answers;
}

}  // namespace

std::vector<Answer> rerun_in_other_mode(TermStore& terms, Comparer& comparer,
                                        const TestCase& test) {
  const CaseDeclarations declarations = test.content.declarations;
  comparer.set_claims(Claims::ignore);
  switch (test.rerun) {
    case Rerun::completed:
      return with_completed_blocks(terms, comparer, declarations);
    case Rerun::queried:
      return through_queries(terms, comparer, declarations);
    case Rerun::explained:
      return with_explanations(comparer.spec(), declarations);
    case Rerun::unsafe_checked:
      return with_unsafe_checked(comparer.kernel(), declarations);
    case Rerun::all_unsafe:
      return with_all_unsafe(comparer.kernel(), test);
    case Rerun::starved:
      return with_one_starved(terms, comparer.kernel(), test);
    case Rerun::spec_starved:
      return with_one_starved(comparer.spec(), test);
    case Rerun::scheduled:
      return through_scheduler(terms, comparer.kernel().options(), test);
    default:
      return with_other_technique(comparer.kernel(), test);
  }
}

}  // namespace leantwin::fuzz
