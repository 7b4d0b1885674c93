#include "fuzz/generators/hostile/names.h"

#include <algorithm>
#include <string>

#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "kernel/term/numeral.h"

namespace leantwin::fuzz {
namespace gen {
namespace {

constexpr std::string_view kNumeralNames[] = {"Nat",       "Nat.zero", "Nat.succ",
                                              "Nat.pred",  "Bool",     "Bool.false",
                                              "Bool.true", "Nat.add",  "Nat.beq"};
constexpr std::string_view kStringNames[] = {
    "List", "List.nil", "List.cons", "Char", "Char.ofNat", "String", "String.mk", "String.ofList"};
constexpr std::string_view kQuotientNames[] = {"Eq",      "Eq.refl",   "Quot",
                                               "Quot.mk", "Quot.lift", "Quot.ind"};
constexpr std::string_view kLoopNames[] = {
    "Acc",         "Acc.intro",      "Nat.div.go",       "Nat.div.loop",
    "Nat.modCore", "Nat.modCore.go", "WellFounded.fixF", "WellFounded.Nat.fix.go"};
constexpr std::string_view kAnnotationNames[] = {"optParam", "autoParam", "outParam",
                                                 "semiOutParam"};
constexpr std::string_view kEvaluationNames[] = {"Lean.reduceBool", "Lean.reduceNat",
                                                 "eagerReduce"};
// Those that some kernel computes with, reserves or takes for an axiom.
constexpr std::string_view kOtherNames[] = {
    "Nat.log2",       "Nat.decEq",     "Nat.decLe", "Nat.testBit", "Decidable.decide",
    "String.decEq",   "SizeOf.sizeOf", "sorryAx",   "lcProof",     "String.ofByteArray",
    "_nested.List_1", "_nested",       "letFun",    "PUnit.unit",  "False"};

// A name of the prelude weighs less, since its case must bring a prelude of its own.
constexpr NameGroup kNameGroups[] = {
    {1, kNumeralNames}, {1, kOperationNames},  {1, kStringNames},     {1, kQuotientNames},
    {1, kLoopNames},    {8, kAnnotationNames}, {6, kEvaluationNames}, {4, kOtherNames}};

// Literals mean whatever is called `Nat`, so the usual numbers must do without them.
Expr in_unary(Model& model, Expr term) {
  constexpr unsigned kLargest = 8;
  return replace(model.terms, term, [&](Expr part, std::uint32_t) {
    if (!part.is(ExprKind::nat) || nat_value(part) > kLargest) return Expr();
    Expr number = model.constant("Nat.zero");
    for (unsigned i = 0; i < nat_value(part); ++i) {
      number = model.terms.app(model.constant("Nat.succ"), number);
    }
    return number;
  });
}

// Puts what the case needs of the prelude in front of it.
void bring_prelude(Draft& draft) {
  std::vector<Declaration>& declarations = draft.result.declarations;
  std::vector<Name> needed{draft.terms.name("Nat")};
  for (const Declaration& each : declarations) {
    std::ranges::copy(names_involved(draft.terms, each), std::back_inserter(needed));
  }
  const std::vector<Declaration> slice =
      pick(draft.prelude.declarations, draft.prelude.index.closure(needed));
  declarations.insert(declarations.begin(), slice.begin(), slice.end());
  draft.result.base = Base::empty;
}

}  // namespace

std::span<const NameGroup> trusted_groups() {
  return kNameGroups;
}

void give_trusted_name(Draft& draft, Name constant) {
  const NameGroup& group = draft.entropy.weighted(kNameGroups, [&](const NameGroup& each) {
    const bool is_wanted = draft.result.fault == Fault::redefined_annotation &&
                           each.names.data() == std::data(kAnnotationNames);
    return is_wanted ? 4 * each.weight : each.weight;
  });
  give_trusted_name(draft, constant, draft.terms.name(draft.entropy.pick(group.names)));
}

void give_trusted_name(Draft& draft, Name constant, Name name) {
  const auto has_it = [&](const auto& entry) { return entry.second == name; };
  if (std::ranges::any_of(draft.new_names, has_it)) return;
  draft.new_names[constant] = name;
  draft.need(Feature::hostile_names);
  draft.doubt();
  draft.result.may_decline = true;
}

Name name_below(TermStore& terms, Name root, Name name) {
  std::vector<Name> parts;
  for (; !name.is_anonymous(); name = name.prefix()) parts.push_back(name);
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    root =
        part->is_number() ? terms.numbered(root, part->number()) : terms.name(root, part->text());
  }
  return root;
}

void move_below(TermStore& terms, Name root, std::span<Declaration> declarations) {
  Renaming renaming;
  for (const Declaration& each : declarations) {
    for (const Name name : declared_names(terms, each)) {
      renaming.emplace(name, name_below(terms, root, name));
    }
  }
  for (Declaration& each : declarations) each = renamed(terms, std::move(each), renaming);
}

void take_new_names(Draft& draft) {
  TermStore& terms = draft.terms;
  const Renaming wanted = std::exchange(draft.new_names, {});
  if (wanted.empty()) return;
  Renaming renaming = wanted;
  bool displaces = false;
  for (const auto& [old_name, new_name] : wanted) {
    for (const std::string_view recursor : {"rec", "rec_1", "rec_2", "rec_3"}) {
      renaming.emplace(terms.name(old_name, recursor), terms.name(new_name, recursor));
    }
    if (draft.result.base == Base::empty) continue;
    for (const std::size_t position : draft.prelude.index.declaring(new_name)) {
      displaces = true;
      for (const Name name : declared_names(terms, draft.prelude.declarations[position])) {
        renaming.emplace(name, name_below(terms, terms.name("usual"), name));
      }
    }
  }
  if (displaces) bring_prelude(draft);
  std::vector<Declaration>& declarations = draft.result.declarations;
  if (renaming.contains(terms.name("Nat"))) {
    rewrite_terms(declarations, [&](Expr term) { return in_unary(draft.model, term); });
  }
  for (Declaration& each : declarations) each = renamed(terms, std::move(each), renaming);
  draft.result.packable = false;
}

}  // namespace gen

std::span<const std::string_view> trusted_names() {
  static const std::vector<std::string_view> kNames = [] {
    std::vector<std::string_view> names;
    for (const gen::NameGroup& group : gen::kNameGroups) {
      names.insert(names.end(), group.names.begin(), group.names.end());
    }
    return names;
  }();
  return kNames;
}

}  // namespace leantwin::fuzz
