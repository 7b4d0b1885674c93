#include "kernel/term/declaration.h"

#include <algorithm>

#include "kernel/term/store.h"

namespace leantwin {

Name name_of(const Declaration& declaration) {
  if (const auto* definition = std::get_if<Definition>(&declaration)) {
    return definition->signature.name;
  }
  if (const auto* record = std::get_if<QuotRecord>(&declaration)) return record->signature.name;
  const auto& block = std::get<InductiveBlock>(declaration);
  return block.types.empty() ? Name() : block.types.front().signature.name;
}

bool is_safe(const Declaration& declaration) {
  if (const auto* definition = std::get_if<Definition>(&declaration)) {
    return definition->safety == Safety::safe;
  }
  const auto* block = std::get_if<InductiveBlock>(&declaration);
  if (block == nullptr || block->types.empty()) return true;
  const auto has_safe = [](const auto& members) {
    return std::any_of(members.begin(), members.end(), [](auto& it) { return !it.is_unsafe; });
  };
  return has_safe(block->types) || has_safe(block->constructors) ||
         (block->recursors && has_safe(*block->recursors));
}

std::vector<Name> declared_names(TermStore& terms, const Declaration& declaration) {
  const auto* block = std::get_if<InductiveBlock>(&declaration);
  if (block == nullptr) {
    const auto* definition = std::get_if<Definition>(&declaration);
    if (definition != nullptr && definition->kind == DefinitionKind::example) return {};
    return {name_of(declaration)};
  }
  std::vector<Name> names;
  for (const InductiveType& type : block->types) names.push_back(type.signature.name);
  for (const Constructor& constructor : block->constructors) {
    names.push_back(constructor.signature.name);
  }
  const auto first_recursor = static_cast<std::ptrdiff_t>(names.size());
  for (const InductiveType& type : block->types) {
    names.push_back(terms.name(type.signature.name, "rec"));
  }
  if (!block->recursors) return names;
  for (const Recursor& recursor : *block->recursors) {
    const Name name = recursor.signature.name;
    if (std::find(names.begin() + first_recursor, names.end(), name) == names.end()) {
      names.push_back(name);
    }
  }
  return names;
}

std::vector<Expr> stated_terms(const Declaration& declaration) {
  if (const auto* definition = std::get_if<Definition>(&declaration)) {
    if (!definition->value) return {definition->signature.type};
    return {definition->signature.type, definition->value};
  }
  if (const auto* record = std::get_if<QuotRecord>(&declaration)) return {record->signature.type};
  const auto& block = std::get<InductiveBlock>(declaration);
  std::vector<Expr> result;
  for (const InductiveType& type : block.types) result.push_back(type.signature.type);
  for (const Constructor& constructor : block.constructors) {
    result.push_back(constructor.signature.type);
  }
  if (!block.recursors) return result;
  for (const Recursor& recursor : *block.recursors) {
    result.push_back(recursor.signature.type);
    for (const RecursorRule& rule : recursor.rules) result.push_back(rule.rhs);
  }
  return result;
}

}  // namespace leantwin
