#include "fuzz/escalate/logic.h"

#include <algorithm>
#include <string>

#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::string_view kLemmas =
#include "lemmas_text.inc"
    ;

bool restates(const Declaration& stated, const Declaration& lemma) {
  const auto* block = std::get_if<InductiveBlock>(&stated);
  return block != nullptr && alike(bare(*block), lemma);
}

}  // namespace

Logic::Logic(TermStore& terms, std::span<const Declaration> base, Declarations& own)
    : terms_(terms) {
  const DependencyIndex in_base(terms, base);
  for (const Declaration& lemma : io::parse_twin(terms, kLemmas)) {
    const auto is_lemma = [&](const Declaration& stated) { return restates(stated, lemma); };
    if (std::ranges::any_of(base, is_lemma)) continue;
    const auto copy = std::ranges::find_if(own, is_lemma);
    const DependencyIndex in_case(terms, own);
    const std::vector<Name> names = declared_names(terms, lemma);
    const std::size_t expected = copy == own.end() ? 0 : 1;
    if (std::ranges::all_of(names, [&](Name name) {
          return in_base.declaring(name).empty() && in_case.declaring(name).size() == expected;
        })) {
      if (copy != own.end()) own.erase(copy);
    } else {
      for (const Name name : names) renaming_[name] = terms.name("Absurd." + to_string(name));
    }
    declarations_.push_back(io::olean::renamed(terms, lemma, renaming_));
  }
}

Name Logic::name(std::string_view dotted) const {
  const Name plain = terms_.name(dotted);
  const auto moved = renaming_.find(plain);
  return moved == renaming_.end() ? plain : moved->second;
}

Expr Logic::call(std::string_view dotted, std::initializer_list<Level> levels,
                 std::initializer_list<Expr> args) const {
  return terms_.app(terms_.constant(name(dotted), terms_.levels({levels.begin(), levels.size()})),
                    args);
}

Declarations Logic::parse(std::string_view text, io::olean::Renaming more) const {
  more.insert(renaming_.begin(), renaming_.end());
  Declarations parsed = io::parse_twin(terms_, text);
  for (Declaration& declaration : parsed) {
    declaration = io::olean::renamed(terms_, std::move(declaration), more);
  }
  return parsed;
}

}  // namespace leantwin::fuzz::escalate
