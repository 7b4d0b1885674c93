#include "kernel/io/twin/prelude_index.h"

#include <algorithm>

#include "kernel/io/twin/prelude.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin {
namespace {

// Each `restates(stated, own)` compares a file's declaration with one of the prelude, which has
// no redundant field.

bool restates(const Signature& stated, const Signature& own) {
  return stated.name == own.name && stated.level_params == own.level_params &&
         alpha_equal(stated.type, own.type);
}

bool restates(const Definition& stated, const Definition& own) {
  return stated.kind == own.kind && stated.safety == own.safety &&
         (own.kind != DefinitionKind::definition || stated.hints == own.hints) &&
         (!stated.all || *stated.all == std::vector{own.signature.name}) &&
         restates(stated.signature, own.signature) &&
         (!own.value || alpha_equal(stated.value, own.value));
}

bool restates(const QuotRecord& stated, const QuotRecord& own) {
  return stated.kind == own.kind && restates(stated.signature, own.signature);
}

bool restates(const InductiveType& stated, const InductiveType& own) {
  const Features& flags = stated.features;
  return stated.num_params == own.num_params && stated.constructors == own.constructors &&
         !(stated.is_unsafe || stated.all || stated.num_indices || stated.num_nested ||
           stated.is_recursive || stated.is_reflexive) &&
         !(flags.impredicative || flags.k || flags.projections || flags.eta || flags.large_elim) &&
         restates(stated.signature, own.signature);
}

bool restates(const Constructor& stated, const Constructor& own) {
  return !(stated.is_unsafe || stated.owner || stated.index || stated.num_params ||
           stated.num_fields) &&
         restates(stated.signature, own.signature);
}

bool restates(const InductiveBlock& stated, const InductiveBlock& own) {
  const auto each = [](const auto& left, const auto& right) {
    return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                      [](const auto& one, const auto& other) { return restates(one, other); });
  };
  return !stated.recursors && each(stated.types, own.types) &&
         each(stated.constructors, own.constructors);
}

bool restates_declaration(const Declaration& stated, const Declaration& own) {
  return stated.index() == own.index() &&
         std::visit([&]<class Kind>(const Kind& one) { return restates(one, std::get<Kind>(own)); },
                    stated);
}

// The members of `imported` that no other member needs.
std::vector<Name> roots_of(const PreludeIndex& index, PreludeIndex::Subset imported) {
  for (std::size_t position = 0; position < imported.size(); ++position) {
    if (!imported[position]) continue;
    for (const std::size_t need : index.needs_of(position)) imported[need] = false;
  }
  std::vector<Name> roots;
  for (std::size_t position = 0; position < imported.size(); ++position) {
    if (imported[position]) roots.push_back(name_of(index.declarations()[position]));
  }
  return roots;
}

}  // namespace

PreludeIndex::PreludeIndex(TermStore& terms, std::vector<Declaration> declarations)
    : terms_(terms), declarations_(std::move(declarations)) {
  for (std::size_t position = 0; position < declarations_.size(); ++position) {
    for (const Name name : declared_names(terms, declarations_[position])) {
      positions_.emplace(name, position);
    }
  }
}

std::optional<std::size_t> PreludeIndex::position_of(Name name) const {
  const auto found = positions_.find(name);
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::size_t> PreludeIndex::needs_of(std::size_t position) const {
  std::vector<std::size_t> needs;
  for (const Name name : dependencies(terms_, declarations_[position])) {
    const std::size_t need = position_of(name).value_or(position);
    if (need < position) needs.push_back(need);
  }
  return needs;
}

PreludeIndex::Subset PreludeIndex::with_needs(Subset subset) const {
  for (std::size_t position = subset.size(); position-- > 0;) {
    if (!subset[position]) continue;
    for (const std::size_t need : needs_of(position)) subset[need] = true;
  }
  return subset;
}

// An import moves declarations to the top of the file. That keeps the meaning unless an earlier
// declaration, which stays, takes or mentions one of their names.
PreludeImport find_prelude(TermStore& terms, std::span<const Declaration> declarations) {
  const PreludeIndex index(terms, prelude(terms));
  const std::size_t size = index.declarations().size();
  PreludeIndex::Subset imported(size);
  PreludeIndex::Subset pinned(size);
  const auto can_import = [&](const Declaration& stated, std::size_t position) {
    if (imported[position] || pinned[position]) return false;
    const std::vector<std::size_t> needs = index.needs_of(position);
    return std::all_of(needs.begin(), needs.end(), [&](std::size_t at) { return imported[at]; }) &&
           restates_declaration(stated, index.declarations()[position]);
  };
  const auto pin = [&](const std::vector<Name>& names) {
    for (const Name name : names) {
      if (const auto position = index.position_of(name)) pinned[*position] = true;
    }
  };

  PreludeImport result;
  for (const Declaration& stated : declarations) {
    const std::optional<std::size_t> position = index.position_of(name_of(stated));
    result.replaced.push_back(position && can_import(stated, *position));
    if (result.replaced.back()) {
      imported[*position] = true;
    } else {
      pin(declared_names(terms, stated));
      pin(dependencies(terms, stated));
    }
  }
  result.is_whole = imported == PreludeIndex::Subset(size, true);
  if (!result.is_whole) result.only = roots_of(index, imported);
  return result;
}

}  // namespace leantwin::io::twin
