#include "fuzz/support/name_search.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <set>
#include <stdexcept>
#include <tuple>

#include "fuzz/support/text.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kMostTypos = 2;

std::size_t edit_distance(std::string_view left, std::string_view right) {
  constexpr std::size_t kLongestCompared = 200;
  const auto [shorter, longer] = std::minmax({left.size(), right.size()});
  if (longer - shorter > kMostTypos || longer > kLongestCompared) return SIZE_MAX;
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 0; i < right.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == right[i] ? 0 : 1);
      diagonal = row[i + 1];
      row[i + 1] = std::min({replaced, diagonal + 1, row[i] + 1});
    }
  }
  return row.back();
}

// In lower case, and without «».
std::string loosely_spelled(std::string text) {
  for (const std::string_view quote : {"«", "»"}) {
    for (std::size_t at = 0; (at = text.find(quote, at)) != std::string::npos;) {
      text.erase(at, quote.size());
    }
  }
  for (char& letter : text) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return text;
}

// Lower is closer: a slip in the whole name, before one in the name without its namespace.
std::optional<std::size_t> remoteness(std::string_view typed, std::string_view name) {
  const auto last_component = [](std::string_view text) {
    return text.substr(text.rfind('.') + 1);
  };
  const std::size_t tolerated = std::min(kMostTypos, last_component(typed).size() / 2);
  if (const std::size_t typos = edit_distance(typed, name); typos <= tolerated) return 2 * typos;
  const std::size_t typos = edit_distance(last_component(typed), last_component(name));
  return typos <= tolerated ? std::optional(2 * typos + 1) : std::nullopt;
}

bool spells(std::string_view text, Name name) {
  return name.is(text) || to_string(name) == text;
}

// The same for a name and for each way to spell it.
std::string last_word(std::string_view text) {
  while (text.ends_with("»")) text.remove_suffix(std::string_view("»").size());
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_';
  };
  return {std::find_if_not(text.rbegin(), text.rend(), is_plain).base(), text.end()};
}

std::string last_word(Name name) {
  return name.is_number()   ? std::to_string(name.number())
         : name.is_string() ? last_word(printable(name.text()))
                            : "";
}

}  // namespace

std::vector<FoundConstant> constants_at(TermStore& terms, const Document& document,
                                        std::size_t position) {
  const Name first = name_of(document.declarations[position]);
  const Origin origin = document.origin(position);
  std::vector<FoundConstant> constants{
      {position, first, origin.path.empty() ? first : origin.name}};
  for (const Name name : declared_names(terms, document.declarations[position])) {
    if (name != first) constants.push_back({position, name, name});
  }
  return constants;
}

std::function<bool(Name)> spelled_by(const std::vector<std::string>& texts) {
  if (texts.empty()) return {};
  std::unordered_multimap<std::string, std::string> by_last_word;
  for (const std::string& text : texts) by_last_word.emplace(last_word(text), text);
  return [by_last_word](Name name) {
    const auto [first, last] = by_last_word.equal_range(last_word(name));
    return std::any_of(first, last, [&](const auto& entry) {
      const std::string_view text = entry.second;
      return spells(text, name) || spells(text.substr(text.find(':') + 1), name);
    });
  };
}

NameSearch::NameSearch(TermStore& terms, const Document& document)
    : terms_(terms), document_(document) {
  for (std::size_t position = 0; position < document.declarations.size(); ++position) {
    for (const FoundConstant& constant : constants_at(terms, document, position)) {
      by_last_word_[last_word(constant.spelled)].push_back(constant);
    }
  }
}

std::vector<FoundConstant> NameSearch::all_named(const std::string& text) const {
  std::vector<FoundConstant> found;
  std::vector<FoundConstant> exact;
  const std::size_t colon = text.find(':');
  if (const auto near = by_last_word_.find(last_word(text)); near != by_last_word_.end()) {
    for (const FoundConstant& constant : near->second) {
      if (to_string(constant.spelled) == text) exact.push_back(constant);
      if (constant.spelled.is(text) ||
          (colon != std::string::npos && spells(text.substr(colon + 1), constant.spelled) &&
           spells(text.substr(0, colon), document_.origin(constant.position).module))) {
        found.push_back(constant);
      }
    }
  }
  if (!exact.empty()) return exact;
  if (!found.empty()) return found;
  throw std::invalid_argument("no declaration is named " + printable(text) +
                              suggestions_for(terms_, document_, text));
}

std::string suggestions_for(TermStore& terms, const Document& document, const std::string& text) {
  constexpr std::size_t kMostSuggestions = 5;
  const std::string typed = loosely_spelled(text.substr(text.find(':') + 1));
  std::set<std::tuple<std::size_t, bool, std::string>> near;
  for (std::size_t position = 0; position < document.declarations.size(); ++position) {
    for (const FoundConstant& constant : constants_at(terms, document, position)) {
      const std::string name = to_string(without_private_prefix(terms, constant.spelled));
      if (const auto distance = remoteness(typed, loosely_spelled(name))) {
        near.emplace(*distance, document.trusted[position], to_string(constant.spelled));
      }
    }
  }
  std::vector<std::string> names;
  for (const auto& [distance, is_import, name] : near) {
    if (names.size() < kMostSuggestions) names.push_back(name);
  }
  return names.empty() ? "" : "; did you mean " + joined(names, " or ") + "?";
}

Name without_private_prefix(TermStore& terms, Name name) {
  std::vector<Name> components;
  for (Name rest = name; !rest.is_anonymous(); rest = rest.prefix()) components.push_back(rest);
  const auto end_of_module =
      std::find_if(components.rbegin(), components.rend(), std::mem_fn(&Name::is_number));
  if (end_of_module == components.rend() || !components.back().is("_private")) return name;
  Name plain;
  for (auto at = end_of_module + 1; at != components.rend(); ++at) {
    plain = at->is_number() ? terms.numbered(plain, at->number()) : terms.name(plain, at->text());
  }
  return plain;
}

}  // namespace leantwin::fuzz
