#include "kernel/term/stated_fields.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "kernel/term/traverse.h"

namespace leantwin {
namespace {

std::vector<Expr> binder_domains(Expr type) {
  std::vector<Expr> domains;
  for (; type.is(ExprKind::pi); type = type.body()) domains.push_back(type.domain());
  return domains;
}

std::uint32_t binders_after(Expr type, std::uint32_t num_params) {
  return std::max(static_cast<std::uint32_t>(binder_domains(type).size()), num_params) - num_params;
}

bool mentions_any(const std::vector<Expr>& terms, const std::vector<Name>& names) {
  const std::unordered_set<Name> wanted(names.begin(), names.end());
  bool found = false;
  for_each_node(terms, [&](Expr term) {
    found = found || (term.is(ExprKind::constant) && wanted.contains(term.name()));
    return !found;
  });
  return found;
}

void fill_types(InductiveBlock& block) {
  std::vector<Name> names;
  for (const InductiveType& type : block.types) names.push_back(type.signature.name);
  std::vector<Expr> fields;
  for (const Constructor& constructor : block.constructors) {
    const std::vector<Expr> domains = binder_domains(constructor.signature.type);
    fields.insert(fields.end(), domains.begin(), domains.end());
  }
  const bool is_recursive = mentions_any(fields, names);
  std::erase_if(fields, [](Expr field) { return !field.is(ExprKind::pi); });
  const bool is_reflexive = mentions_any(fields, names);

  for (InductiveType& type : block.types) {
    if (!type.all) type.all = names;
    if (!type.num_indices) type.num_indices = binders_after(type.signature.type, type.num_params);
    if (!type.num_nested) type.num_nested = 0;
    if (!type.is_recursive) type.is_recursive = is_recursive;
    if (!type.is_reflexive) type.is_reflexive = is_reflexive;
  }
}

void fill_constructors(InductiveBlock& block) {
  struct Place {
    Name owner;
    std::uint32_t index = 0;
    std::uint32_t num_params = 0;
  };
  std::unordered_map<Name, Place> places;
  for (const InductiveType& type : block.types) {
    for (std::uint32_t at = 0; at < type.constructors.size(); ++at) {
      places.try_emplace(type.constructors[at], Place{type.signature.name, at, type.num_params});
    }
  }
  for (Constructor& constructor : block.constructors) {
    const Place place = places[constructor.signature.name];
    if (!constructor.owner) constructor.owner = place.owner;
    if (!constructor.index) constructor.index = place.index;
    if (!constructor.num_params) constructor.num_params = place.num_params;
    if (!constructor.num_fields) {
      constructor.num_fields = binders_after(constructor.signature.type, place.num_params);
    }
  }
}

}  // namespace

InductiveBlock with_all_fields(InductiveBlock block) {
  fill_types(block);
  fill_constructors(block);
  if (!block.recursors) block.recursors.emplace();
  return block;
}

}  // namespace leantwin
