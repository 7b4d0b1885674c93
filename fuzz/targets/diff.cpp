#include "fuzz/targets/diff.h"

#include <algorithm>

#include "fuzz/support/edits.h"
#include "fuzz/support/selection.h"
#include "fuzz/targets/exporter.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

// Most of what a module needs from its imports is proofs, which a server would check again. So it
// first gets the trusted theorems as axioms, but for those below what the spec does not accept.
// Nothing if there are no imports, or if it then fails where the spec does not: it may need a
// proof.
std::optional<std::vector<Answer>> answers_without_trusted_proofs(TermStore& terms, Target& target,
                                                                  const Document& document,
                                                                  const AnswerTask& whole) {
  std::vector<std::size_t> own;
  std::vector<std::size_t> doubted;
  for (std::size_t position = 0; position < whole.spec.size(); ++position) {
    if (document.trusted[position]) continue;
    own.push_back(position);
    const Outcome outcome = whole.spec[position].spec.verdict.outcome();
    if (outcome != Outcome::accept && is_safe(whole.stated[position])) doubted.push_back(position);
  }
  if (target.link() != Link::server || own.size() == whole.spec.size()) return std::nullopt;

  doubted = DependencyIndex(terms, whole.stated).closure(std::move(doubted));
  std::vector<Declaration> stated(whole.stated.begin(), whole.stated.end());
  for (std::size_t position = 0; position < stated.size(); ++position) {
    auto* theorem = std::get_if<Definition>(&stated[position]);
    if (theorem != nullptr && theorem->kind == DefinitionKind::theorem &&
        document.trusted[position] && !std::ranges::binary_search(doubted, position)) {
      *theorem = axiom_for(theorem->signature);
    }
  }
  const std::vector<std::size_t> sent = DependencyIndex(terms, stated).with_whole_quotient(own);
  stated = pick(stated, sent);
  std::vector<Comparison> spec;
  for (const std::size_t position : sent) spec.push_back(whole.spec[position]);
  const std::vector<Answer> given = answers_of_target(
      terms, target, {Exporter(terms).standalone(stated), spec, stated, {}, whole.search});

  std::vector<Answer> answers(whole.spec.size());
  for (std::size_t i = 0; i < sent.size(); ++i) {
    const Outcome outcome = given[i].verdict.outcome();
    if (outcome != Outcome::accept && outcome != Outcome::skip && spec[i].spec.verdict.accepted()) {
      return std::nullopt;
    }
    answers[sent[i]] = given[i];
  }
  return answers;
}

}  // namespace

std::vector<std::string> run_diff(TermStore& terms, const Document& document,
                                  const DiffOptions& options, const DiffReport& report) {
  const std::vector<Declaration>& declarations = document.declarations;
  std::vector<Comparison> spec;
  std::vector<std::string> assumed =
      compare_all(terms, document, options.own, [&](std::size_t position, const Comparison& own) {
        if (options.on_progress) {
          options.on_progress([&] { return to_string(name_of(declarations[position])); },
                              document.share_before(position));
        }
        if (options.targets.empty()) return report(position, {&own, 1});
        spec.push_back(own);
        return kernel::Next::proceed;
      });
  if (options.targets.empty()) return assumed;

  const std::vector<Declaration> exported = Exporter(terms).standalone(declarations);
  std::vector<std::vector<Answer>> answers;
  for (const std::shared_ptr<Target>& target : options.targets) {
    if (options.on_progress) {
      options.on_progress([&] { return "running " + printable(target->name()); }, {});
    }
    const AnswerTask task{exported, spec, declarations, options.original, options.search};
    auto quick = answers_without_trusted_proofs(terms, *target, document, task);
    answers.push_back(quick ? *std::move(quick) : answers_of_target(terms, *target, task));
  }
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    std::vector<Comparison> row;
    for (const std::vector<Answer>& column : answers) {
      row.push_back(spec[position].with_kernel(column[position]));
    }
    if (report(position, row) == kernel::Next::stop) break;
  }
  return assumed;
}

Class gravest_class(std::span<const Comparison> comparisons) {
  for (const Class kind : {Class::unsound, Class::crash, Class::incomplete, Class::refuted,
                           Class::undecided, Class::known, Class::agree}) {
    if (std::any_of(comparisons.begin(), comparisons.end(),
                    [&](const Comparison& comparison) { return classify(comparison) == kind; })) {
      return kind;
    }
  }
  return Class::skipped;
}

}  // namespace leantwin::fuzz
