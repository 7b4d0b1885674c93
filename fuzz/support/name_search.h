// Finds a constant by the name that a user types.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "fuzz/support/document.h"

namespace leantwin::fuzz {

struct FoundConstant {
  std::size_t position;
  Name name;     // in the document
  Name spelled;  // in its module, which may share that with another
};

// Those of the declaration at `position`. An example counts, under its name.
std::vector<FoundConstant> constants_at(TermStore& terms, const Document& document,
                                        std::size_t position);

// Tells the names that any of `texts` may spell, for ReadOptions::also_wanted.
std::function<bool(Name)> spelled_by(const std::vector<std::string>& texts);

// The document must outlive this, and keep its declarations.
class NameSearch {
 public:
  NameSearch(TermStore& terms, const Document& document);

  // All that `text` spells, as Lean prints it or without «», and perhaps after `Module:`. Throws
  // std::invalid_argument, with suggestions, if there is none.
  [[nodiscard]] std::vector<FoundConstant> all_named(const std::string& text) const;

 private:
  TermStore& terms_;
  const Document& document_;
  std::unordered_map<std::string, std::vector<FoundConstant>> by_last_word_;
};

// As "; did you mean a or b?", or empty.
std::string suggestions_for(TermStore& terms, const Document& document, const std::string& text);

// `foo` for `_private.Module.0.foo`, and any other name as it is.
Name without_private_prefix(TermStore& terms, Name name);

}  // namespace leantwin::fuzz
