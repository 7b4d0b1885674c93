#include "fuzz/support/selection.h"

#include <algorithm>
#include <ranges>
#include <unordered_set>

#include "fuzz/support/records.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {

std::vector<Name> names_involved(TermStore& terms, const Declaration& declaration) {
  std::vector<Name> names = dependencies(terms, declaration);
  const std::vector<Name> own = declared_names(terms, declaration);
  names.insert(names.end(), own.begin(), own.end());
  return names;
}

DependencyIndex::DependencyIndex(TermStore& terms, std::span<const Declaration> declarations)
    : terms_(terms), declarations_(declarations) {
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    for (const Name name : declared_names(terms, declarations[position])) {
      std::vector<std::size_t>& positions = positions_[name];
      if (positions.empty() || positions.back() != position) positions.push_back(position);
    }
  }
  const std::span<const std::size_t> mk = declaring(terms.name("String.mk"));
  const std::span<const std::size_t> of_list = declaring(terms.name("String.ofList"));
  if (mk.empty() || of_list.empty()) return;
  for (std::size_t position = mk.front() + 1; position <= of_list.front() && !early_literal_;
       ++position) {
    if (!is_safe(declarations[position])) continue;
    for_each_node(stated_terms(declarations[position]), [&](Expr term) {
      if (term.is(ExprKind::string)) early_literal_ = position;
      return !early_literal_;
    });
  }
}

std::span<const std::size_t> DependencyIndex::declaring(Name name) const {
  auto found = positions_.find(name);
  // The recursors for nested occurrences are derived with `rec`, and need not be stated.
  if (found == positions_.end() && name.is_string() && name.text().starts_with("rec_")) {
    found = positions_.find(terms_.name(name.prefix(), "rec"));
  }
  if (found == positions_.end()) return {};
  return found->second;
}

std::vector<std::size_t> DependencyIndex::closure(std::vector<std::size_t> roots) const {
  std::vector<bool> seen(declarations_.size());
  std::vector<std::size_t> result;
  while (!roots.empty()) {
    const std::size_t position = roots.back();
    roots.pop_back();
    if (seen[position]) continue;
    seen[position] = true;
    result.push_back(position);
    for (const Name name : names_involved(terms_, declarations_[position])) {
      if (early_literal_ && *early_literal_ < position && name.is("String.ofList"))
        roots.push_back(*early_literal_);
      for (const std::size_t needed : declaring(name)) {
        if (needed < position && !seen[needed]) roots.push_back(needed);
      }
    }
  }
  std::sort(result.begin(), result.end());
  return result;
}

std::vector<std::size_t> DependencyIndex::closure(std::span<const Name> names) const {
  std::vector<std::size_t> roots;
  for (const Name name : names) {
    const std::span<const std::size_t> positions = declaring(name);
    roots.insert(roots.end(), positions.begin(), positions.end());
  }
  return closure(std::move(roots));
}

std::vector<std::size_t> DependencyIndex::with_whole_quotient(
    std::vector<std::size_t> positions) const {
  const auto is_quotient = [&](std::size_t position) {
    return std::holds_alternative<QuotRecord>(declarations_[position]);
  };
  std::vector<std::size_t> needed = closure(std::move(positions));
  if (std::ranges::none_of(needed, is_quotient)) return needed;
  std::vector<std::size_t> records;
  for (std::size_t position = 0; position < declarations_.size(); ++position) {
    if (is_quotient(position)) records.push_back(position);
  }
  std::vector<std::size_t> result;
  std::ranges::set_union(needed, closure(std::move(records)), std::back_inserter(result));
  return result;
}

std::vector<Declaration> without_unsafe(std::vector<Declaration> declarations) {
  if (std::ranges::all_of(declarations, is_safe)) return declarations;
  std::unordered_set<Name> involved;
  std::vector<Declaration> kept;
  for (Declaration& declaration : declarations | std::views::reverse) {
    const std::vector<Signature*> own = signatures_of(declaration);
    if (!is_safe(declaration) && std::ranges::none_of(own, [&](const Signature* it) {
          return involved.contains(it->name);
        })) {
      continue;
    }
    for (const Signature* signature : own) involved.insert(signature->name);
    for_each_node(stated_terms(declaration), [&](Expr term) {
      if (term.is(ExprKind::constant) || term.is(ExprKind::proj)) involved.insert(term.name());
      return true;
    });
    kept.push_back(std::move(declaration));
  }
  std::ranges::reverse(kept);
  return kept;
}

std::vector<Declaration> needed_by_last(TermStore& terms, std::span<const Declaration> all) {
  return pick(all, DependencyIndex(terms, all).closure(std::vector{all.size() - 1}));
}

std::vector<Declaration> pick(std::span<const Declaration> declarations,
                              std::span<const std::size_t> positions) {
  std::vector<Declaration> picked;
  picked.reserve(positions.size());
  for (const std::size_t position : positions) picked.push_back(declarations[position]);
  return picked;
}

}  // namespace leantwin::fuzz
