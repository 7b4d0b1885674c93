#include "fuzz/reduce/acceptance.h"

#include <algorithm>

#include "fuzz/compare/guards.h"

namespace leantwin::fuzz {

bool accepts_all(kernel::Kernel& kernel, std::span<const Declaration> declarations) {
  const Scope scope(kernel);
  return std::ranges::all_of(declarations, [&](const Declaration& declaration) {
    const Reason reason = kernel.add_decl(declaration).reason;
    return reason == Reason::none || reason == Reason::not_safe;
  });
}

StillAccepted::StillAccepted(TermStore& terms, std::span<const Declaration> prelude,
                             const Culprit& culprit, const DiffOptions& diff)
    : exporter_(terms, prelude), kernel_(terms, diff.own.checkers.kernel) {
  for (std::size_t i = 0; i < diff.targets.size(); ++i) {
    if (classify(culprit.row[i]) == Class::unsound) fallen_.push_back(diff.targets[i]);
  }
  if (!fallen_.empty()) return;
  for (const Declaration& declaration : prelude) kernel_.add_decl(declaration);
}

bool StillAccepted::operator()(std::span<const Declaration> candidate) {
  if (fallen_.empty()) return accepts_all(kernel_, candidate);
  const std::vector<Declaration> exported = exporter_.completed(candidate);
  return std::ranges::all_of(fallen_, [&](const auto& target) {
    return target->check({exported, &exporter_, candidate}).reply == Reply::accept;
  });
}

}  // namespace leantwin::fuzz
