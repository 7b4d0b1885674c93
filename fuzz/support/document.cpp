#include "fuzz/support/document.h"

#include "fuzz/support/name_search.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz {
namespace {

// As Lean has it: a component begins with `_`.
bool is_internal(Name name) {
  for (; !name.is_anonymous(); name = name.prefix()) {
    if (name.is_string() && name.text().starts_with('_')) return true;
  }
  return false;
}

}  // namespace

Verdict verdict_on(const InputError& error) {
  const bool is_malformed = error.kind() == InputError::Kind::malformed;
  return {is_malformed ? Reason::malformed : Reason::unsupported, error.what()};
}

void Document::read(DeclarationSource& source) {
  while (std::optional<Declaration> declaration = source.next()) {
    declarations.push_back(*std::move(declaration));
    trusted.push_back(source.last_is_trusted());
    origins.push_back(source.last_origin());
  }
}

void Document::keep(std::span<const std::size_t> positions) {
  Document kept{pick(declarations, positions)};
  for (const std::size_t position : positions) {
    kept.trusted.push_back(trusted[position]);
    kept.origins.push_back(origin(position));
  }
  *this = std::move(kept);
}

void Document::keep_needed(TermStore& terms, std::vector<std::size_t> roots) {
  keep(DependencyIndex(terms, declarations).with_whole_quotient(std::move(roots)));
}

void Document::keep_exported(TermStore& terms, Internal internal) {
  std::vector<std::size_t> safe;
  std::vector<std::size_t> roots;
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    if (!is_safe(declarations[position])) continue;
    const bool is_root = internal == Internal::asked_for || origin(position).path.empty() ||
                         !is_internal(name_of(declarations[position]));
    if (is_root && !trusted[position]) roots.push_back(safe.size());
    safe.push_back(position);
  }
  keep(safe);
  if (roots.size() < safe.size()) keep_needed(terms, std::move(roots));
}

void Document::keep_only(TermStore& terms, std::span<const std::string> names) {
  std::vector<std::size_t> roots;
  const NameSearch search(terms, *this);
  for (const std::string& name : names) {
    for (const FoundConstant& constant : search.all_named(name)) {
      trusted[constant.position] = false;  // what is asked for by name is checked
      roots.push_back(constant.position);
    }
  }
  keep_needed(terms, std::move(roots));
}

std::size_t Document::drop_unused_imports(TermStore& terms) {
  std::vector<std::size_t> own;
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    if (!trusted[position]) own.push_back(position);
  }
  const std::size_t before = declarations.size();
  if (own.size() < before) keep_needed(terms, std::move(own));
  return before - declarations.size();
}

std::optional<Declaration> DocumentSource::next() {
  if (next_ == document_.declarations.size()) return std::nullopt;
  return document_.declarations[next_++];
}

}  // namespace leantwin::fuzz
