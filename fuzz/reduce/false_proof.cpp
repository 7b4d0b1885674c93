#include "fuzz/reduce/false_proof.h"

#include <algorithm>
#include <iterator>

#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {
namespace {

bool is_empty_proposition(const Declaration& declaration) {
  const auto* block = std::get_if<InductiveBlock>(&declaration);
  if (block == nullptr || block->types.size() != 1 || !block->constructors.empty()) return false;
  const InductiveType& type = block->types.front();
  return type.constructors.empty() && !type.is_unsafe && type.signature.type.is(ExprKind::sort) &&
         type.signature.type.level() == Level();
}

}  // namespace

bool states_false(const Declaration& declaration, std::span<const Declaration> all,
                  const DependencyIndex& index) {
  const auto* claim = std::get_if<Definition>(&declaration);
  if (claim == nullptr || !claim->value || claim->safety != Safety::safe ||
      claim->kind == DefinitionKind::example || !claim->signature.type.is(ExprKind::constant)) {
    return false;
  }
  const Name stated = claim->signature.type.name();
  const std::span<const std::size_t> owners = index.declaring(stated);
  return owners.size() == 1 && name_of(all[owners[0]]) == stated &&
         is_empty_proposition(all[owners[0]]);
}

FalseProofs::FalseProofs(TermStore& terms, std::span<const Declaration> base)
    : terms_(terms), base_(base), index_(terms, base) {}

std::optional<std::vector<Declaration>> FalseProofs::assumptions(
    std::span<const Declaration> own) const {
  if (own.empty()) return std::nullopt;
  std::vector<Name> names;
  for (const Declaration& declaration : own) {
    std::ranges::copy(names_involved(terms_, declaration), std::back_inserter(names));
  }
  std::vector<Declaration> all = pick(base_, index_.closure(names));
  all.insert(all.end(), own.begin(), own.end());
  const DependencyIndex index(terms_, all);
  if (!states_false(all.back(), all, index)) return std::nullopt;
  std::vector<std::size_t> axioms = index.closure(std::vector{all.size() - 1});
  std::erase_if(axioms, [&](std::size_t position) { return !is_axiom(all[position]); });
  std::vector<Declaration> assumed = pick(all, index.closure(std::move(axioms)));
  for (Declaration& assumption : assumed) {
    if (auto* block = std::get_if<InductiveBlock>(&assumption)) *block = bare(*block);
  }
  return assumed;
}

bool FalseProofs::is_closed(std::span<const Declaration> own) const {
  if (std::ranges::any_of(own, is_axiom)) return false;
  const auto assumed = assumptions(own);
  return assumed && assumed->empty();
}

}  // namespace leantwin::fuzz
