#include "fuzz/oracles/leniency.h"

#include <algorithm>
#include <unordered_set>

#include "fuzz/support/text.h"
#include "kernel/io/olean/renaming.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

struct TrustedGroup {
  std::string_view topic;
  std::string_view names;  // one that ends in a dot stands for all below it
};

// Those that others are built on come last, so that they are blamed only if nothing else is.
constexpr TrustedGroup kTrustedGroups[] = {
    {"annotations", "optParam autoParam outParam semiOutParam"},
    {"nested types", "_nested _nested."},
    {"evaluation", "Lean.reduceBool Lean.reduceNat eagerReduce"},
    {"arithmetic",
     "Nat.add Nat.sub Nat.mul Nat.div Nat.mod Nat.gcd Nat.pow Nat.beq Nat.ble Nat.land Nat.lor "
     "Nat.xor Nat.shiftLeft Nat.shiftRight Nat.log2"},
    {"quotients", "Quot Quot.mk Quot.lift Quot.ind Eq Eq.refl"},
    {"literals",
     "Nat Nat.zero Nat.succ Bool Bool.false Bool.true String String.mk String.ofList Char "
     "Char.ofNat List List.nil List.cons"}};

bool is_in(const TrustedGroup& group, Name name) {
  const std::string text = to_string(name);
  return std::ranges::any_of(split(group.names, ' '), [&](std::string_view listed) {
    return listed.ends_with('.') ? text.starts_with(listed) : text == listed;
  });
}

// `A.b` becomes `plainA.b`, so that a recursor keeps its place below its type.
Name ordinary_name(TermStore& terms, Name name) {
  if (name.is_anonymous()) return name;
  if (name.is_number()) return terms.numbered(ordinary_name(terms, name.prefix()), name.number());
  return name.prefix().is_anonymous()
             ? terms.name("plain" + std::string(name.text()))
             : terms.name(ordinary_name(terms, name.prefix()), name.text());
}

// The names of each declaration that is not the usual one, or that rests on such a one.
std::vector<std::vector<Name>> redefined_names(TermStore& terms,
                                               std::span<const Declaration> declarations,
                                               const LeniencyTest& test) {
  std::vector<std::vector<Name>> redefined;
  std::unordered_set<Name> changed;
  for (const Declaration& declaration : declarations) {
    const bool rests_on_changed = std::ranges::any_of(
        dependencies(terms, declaration), [&](Name name) { return changed.contains(name); });
    if (!rests_on_changed && test.is_usual(declaration)) continue;
    const std::vector<Name> names = declared_names(terms, declaration);
    changed.insert(names.begin(), names.end());
    if (!std::holds_alternative<QuotRecord>(declaration)) redefined.push_back(names);
  }
  return redefined;
}

}  // namespace

std::optional<std::string_view> trusted_names_needed(TermStore& terms,
                                                     std::span<const Declaration> declarations,
                                                     const LeniencyTest& test) {
  const std::vector<std::vector<Name>> redefined = redefined_names(terms, declarations, test);
  io::olean::Renaming renaming;
  for (const TrustedGroup& group : kTrustedGroups) {
    const std::size_t before = renaming.size();
    for (const std::vector<Name>& names : redefined) {
      if (std::ranges::none_of(names, [&](Name name) { return is_in(group, name); })) continue;
      for (const Name name : names) renaming.emplace(name, ordinary_name(terms, name));
    }
    if (renaming.size() == before) continue;
    std::vector<Declaration> ordinary;
    for (const Declaration& declaration : declarations)
      ordinary.push_back(io::olean::renamed(terms, declaration, renaming));
    if (!test.is_still_wrong(ordinary)) return group.topic;
  }
  return std::nullopt;
}

}  // namespace leantwin::fuzz
