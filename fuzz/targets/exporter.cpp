#include "fuzz/targets/exporter.h"

namespace leantwin::fuzz {

Exporter::Exporter(TermStore& terms, std::span<const Declaration> prelude,
                   const kernel::Options& budgets)
    : terms_(terms),
      kernel_(terms),
      prelude_(complete_and_assume(prelude)),
      index_(terms, prelude_) {
  kernel_.set_options(budgets);
}

std::vector<Declaration> Exporter::complete_and_assume(std::span<const Declaration> declarations) {
  std::vector<Declaration> result;
  result.reserve(declarations.size());
  for (const Declaration& declaration : declarations) {
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    result.push_back(block == nullptr ? declaration : kernel_.complete(*block));
    kernel_.assume(declaration);
  }
  return result;
}

std::vector<Declaration> Exporter::completed(std::span<const Declaration> declarations) {
  kernel_.push();
  std::vector<Declaration> own = complete_and_assume(declarations);
  kernel_.pop();
  return own;
}

std::vector<Declaration> Exporter::after_prelude(std::span<const Declaration> own) const {
  if (prelude_.empty()) return {own.begin(), own.end()};

  std::vector<Name> mentioned;
  for (const Declaration& declaration : own) {
    const std::vector<Name> names = names_involved(terms_, declaration);
    mentioned.insert(mentioned.end(), names.begin(), names.end());
  }
  std::vector<Declaration> result =
      pick(prelude_, index_.with_whole_quotient(index_.closure(mentioned)));
  result.insert(result.end(), own.begin(), own.end());
  return result;
}

}  // namespace leantwin::fuzz
