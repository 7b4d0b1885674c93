#include "kernel/io/twin/heights.h"

#include <algorithm>

#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin {

Hints Heights::hints_for(Expr value) {
  return {Hints::Kind::regular, std::min(greatest_in(value), UINT32_MAX - 1) + 1};
}

void Heights::add(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  if (definition == nullptr || definition->kind != DefinitionKind::definition ||
      definition->hints.kind != Hints::Kind::regular) {
    return;
  }
  const Name name = definition->signature.name;
  if (declared_.emplace(name, definition->hints.height).second && mentioned_.contains(name)) {
    greatest_ = {};
    mentioned_ = std::unordered_set<Name>();
  }
}

std::uint32_t Heights::greatest_in(Expr term) {
  const WordPair key{word_of(term.node())};
  if (const std::uint32_t* known = greatest_.find(key)) return *known;
  std::uint32_t result = 0;
  if (term.is(ExprKind::constant)) {
    mentioned_.insert(term.name());
    if (const auto found = declared_.find(term.name()); found != declared_.end()) {
      result = found->second;
    }
  }
  for_each_child(term, [&](Expr child, std::uint32_t) {
    result = std::max(result, deep([&] { return greatest_in(child); }));
  });
  greatest_.insert(key, result);
  return result;
}

}  // namespace leantwin::io::twin
