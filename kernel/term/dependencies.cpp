#include "kernel/term/dependencies.h"

#include <algorithm>
#include <array>

#include "kernel/term/flat_map.h"
#include "kernel/term/traverse.h"

namespace leantwin {

std::optional<Name> nested_recursor_owner(Name name) {
  if (!name.is_string() || !name.text().starts_with("rec_")) return std::nullopt;
  const std::string_view digits = name.text().substr(4);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    return std::nullopt;
  }
  return name.prefix();
}

std::span<const std::string_view> literal_mentions(ExprKind kind) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"Nat", "Nat.zero", "Nat.succ", "List", "List.nil", "List.cons", "Char", "Char.ofNat",
       "String", "String.ofList", "String.mk"});
  constexpr std::size_t kOfNumerals = 3;
  if (kind == ExprKind::string) return kNames;
  return std::span(kNames).first(kind == ExprKind::nat ? kOfNumerals : 0);
}

std::vector<Name> dependencies(TermStore& terms, const Declaration& declaration) {
  std::vector<Name> names;
  FlatMap<bool> seen;
  const auto need = [&](Name name) {
    if (seen.insert({1, word_of(name.node())}, true)) names.push_back(name);
  };
  const auto need_spelled = [&](std::string_view dotted) { need(terms.name(dotted)); };

  bool has_nat = false;
  bool has_string = false;
  for_each_node(stated_terms(declaration), [&](Expr term) {
    if (term.is(ExprKind::constant) || term.is(ExprKind::proj)) need(term.name());
    has_nat |= term.is(ExprKind::nat);
    has_string |= term.is(ExprKind::string);
    return true;
  });
  if (has_nat || has_string) {
    std::ranges::for_each(literal_mentions(has_string ? ExprKind::string : ExprKind::nat),
                          need_spelled);
  }

  if (const auto* record = std::get_if<QuotRecord>(&declaration)) {
    need_spelled("Eq");
    if (record->kind != QuotKind::type) need_spelled("Quot");
    if (record->kind > QuotKind::constructor) need_spelled("Quot.mk");
  }
  return names;
}

void Failures::add(const Declaration& declaration, const std::function<bool(Name)>& is_taken) {
  for (const Name name : declared_names(terms_, declaration)) {
    if (!is_taken(name) && names_.insert(name).second) order_.push_back(name);
  }
}

bool Failures::contains(Name name) const {
  if (names_.contains(name)) return true;
  const std::optional<Name> owner = nested_recursor_owner(name);
  return owner && names_.contains(*owner) && names_.contains(terms_.name(*owner, "rec"));
}

std::optional<Name> Failures::needed_by(const Declaration& declaration) const {
  if (names_.empty()) return std::nullopt;
  const std::vector<Name> needed = dependencies(terms_, declaration);
  const auto failed =
      std::find_if(needed.begin(), needed.end(), [&](Name name) { return contains(name); });
  return failed == needed.end() ? std::nullopt : std::optional(*failed);
}

void Failures::truncate(std::size_t size) {
  for (; order_.size() > size; order_.pop_back()) names_.erase(order_.back());
}

}  // namespace leantwin
