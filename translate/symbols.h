// Lean's names as the spec's symbols. It builds nothing in a TermStore.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "kernel/term/name.h"
#include "spec/trusted/oracle.h"

namespace leantwin::translate {

class Symbols {
 public:
  struct Mark {
    std::size_t entries;
    std::size_t names;
  };

  spec::Symbol of(Name name);
  spec::Symbol spelled(std::string_view dotted);
  // `T.rec` and `T.rec_1` are ordinary names. No file can spell the others.
  spec::Symbol derived(spec::Symbol base, spec::Derived purpose, std::uint32_t index);
  spec::Symbol hidden(std::string_view text) { return hidden(kAnonymous, text); }
  spec::Symbol hidden(spec::Symbol base, std::string_view text) {
    return child(base, Component::hidden, text);
  }

  [[nodiscard]] std::optional<Name> name(spec::Symbol symbol) const {
    return entries_.at(spec::raw(symbol)).name;
  }
  [[nodiscard]] std::string text(spec::Symbol symbol) const;
  [[nodiscard]] bool is_below(spec::Symbol symbol, spec::Symbol root) const;

  [[nodiscard]] Mark mark() const { return {entries_.size(), cached_.size()}; }
  void rewind(Mark mark);

 private:
  enum class Component : char { text, number, hidden };
  struct Entry {
    spec::Symbol prefix{};
    spec::Symbol root{};
    std::string key{};
    std::optional<Name> name{};
  };
  static constexpr spec::Symbol kAnonymous = spec::Symbol::first_free;

  spec::Symbol child(spec::Symbol prefix, Component kind, std::string_view text);

  std::vector<Entry> entries_{spec::raw(kAnonymous) + 1};  // by symbol
  std::unordered_map<std::string, spec::Symbol> by_key_;
  std::vector<spec::Symbol> by_name_{kAnonymous};  // by NameId
  std::vector<NameId> cached_;
};

}  // namespace leantwin::translate
