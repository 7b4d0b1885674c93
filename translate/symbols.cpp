#include "translate/symbols.h"

#include <algorithm>

#include "kernel/term/print.h"

namespace leantwin::translate {

using spec::raw;
using spec::Symbol;

namespace {

// A key is the prefix's symbol, the kind of the last component, and its text.
constexpr std::size_t kKeyHeader = sizeof(Symbol) + 1;

}  // namespace

Symbol Symbols::child(Symbol prefix, Component kind, std::string_view text) {
  std::string key(reinterpret_cast<const char*>(&prefix), sizeof prefix);
  key += static_cast<char>(kind);
  key += text;
  const auto [place, is_new] = by_key_.try_emplace(key, Symbol{raw(entries_.size())});
  if (is_new) {
    const Symbol root = prefix == kAnonymous ? place->second : entries_[raw(prefix)].root;
    entries_.push_back({prefix, root, std::move(key)});
  }
  return place->second;
}

Symbol Symbols::of(Name name) {
  const auto known = [&](Name part) {
    return raw(part.id()) < by_name_.size() ? by_name_[raw(part.id())] : Symbol::none;
  };
  std::vector<Name> unknown;
  for (; known(name) == Symbol::none; name = name.prefix()) unknown.push_back(name);
  Symbol symbol = known(name);
  for (auto part = unknown.rbegin(); part != unknown.rend(); ++part) {
    symbol = part->is_number() ? child(symbol, Component::number, std::to_string(part->number()))
                               : child(symbol, Component::text, part->text());
    by_name_.resize(std::max(by_name_.size(), raw(part->id()) + std::size_t{1}));
    by_name_[raw(part->id())] = symbol;
    entries_[raw(symbol)].name = *part;
    cached_.push_back(part->id());
  }
  return symbol;
}

Symbol Symbols::spelled(std::string_view dotted) {
  const std::size_t dot = dotted.rfind('.');
  if (dot == std::string_view::npos) return child(kAnonymous, Component::text, dotted);
  return child(spelled(dotted.substr(0, dot)), Component::text, dotted.substr(dot + 1));
}

Symbol Symbols::derived(Symbol base, spec::Derived purpose, std::uint32_t index) {
  switch (purpose) {
    case spec::Derived::recursor:
      return child(base, Component::text, "rec");
    case spec::Derived::nested_recursor:
      return child(base, Component::text, "rec_" + std::to_string(index));
    case spec::Derived::cases:
      return hidden(base, "#cases");
    case spec::Derived::projection:
      return hidden(base, "#field" + std::to_string(index + 1));
    default:
      return hidden(base, "#unknown" + std::to_string(index));
  }
}

std::string Symbols::text(Symbol symbol) const {
  if (symbol == kAnonymous) return to_string(Name());
  const Entry& entry = entries_[raw(symbol)];
  if (entry.name) return to_string(*entry.name);
  const std::string last = printable(std::string_view(entry.key).substr(kKeyHeader));
  return entry.prefix == kAnonymous ? last : text(entry.prefix) + "." + last;
}

bool Symbols::is_below(Symbol symbol, Symbol root) const {
  return entries_[raw(symbol)].root == root;
}

void Symbols::rewind(Mark mark) {
  for (; cached_.size() > mark.names; cached_.pop_back())
    entries_[raw(std::exchange(by_name_[raw(cached_.back())], Symbol::none))].name.reset();
  for (; entries_.size() > mark.entries; entries_.pop_back()) by_key_.erase(entries_.back().key);
}

}  // namespace leantwin::translate
