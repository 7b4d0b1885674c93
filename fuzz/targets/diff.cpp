#include "fuzz/targets/diff.h"

#include <algorithm>

#include "fuzz/targets/exporter.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {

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
    answers.push_back(answers_of_target(
        terms, *target, {exported, spec, declarations, options.original, options.search}));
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
