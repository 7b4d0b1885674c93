#include "fuzz/generators/variation.h"

#include <algorithm>
#include <unordered_set>

#include "fuzz/generators/hostile/names.h"
#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/recipes.h"
#include "fuzz/generators/syntax/edits.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/spots.h"
#include "fuzz/generators/twists/twists.h"
#include "fuzz/support/records.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr Fault kTermFaults[] = {
    Fault::mutation,    Fault::mutation,         Fault::mutation,       Fault::mutation,
    Fault::mutation,    Fault::mutation,         Fault::mutation,       Fault::mutation,
    Fault::hidden_junk, Fault::loose_variable,   Fault::edge_index,     Fault::undeclared_level,
    Fault::level_count, Fault::projection_index, Fault::projection_name};

constexpr Fault kRecordFaults[] = {Fault::forged_record, Fault::forged_recursor_record,
                                   Fault::forged_recursor_type, Fault::forged_rule,
                                   Fault::recursor_list};

Exprs terms_of(std::span<const Declaration> declarations) {
  Exprs terms;
  for (const Declaration& each : declarations) {
    std::ranges::copy(stated_terms(each), std::back_inserter(terms));
  }
  return terms;
}

// Later terms may use those of them that the model can make sense of.
void adopt_declarations(Draft& draft, std::span<const Declaration> declarations) {
  for (const Declaration& each : declarations) {
    draft.result.declarations.push_back(each);
    try {
      learn(draft.model, each);
    } catch (const Abandon&) {
      continue;
    }
    const Constant* constant = draft.model.find(name_of(each));
    if (constant == nullptr) continue;
    if (constant->role == Role::type) draft.own.families.push_back(constant->family);
    if (constant->role == Role::plain) draft.own.constants.push_back(name_of(each));
  }
}

// A spot becomes a closed subterm of the donor that has its type.
void splice_by_type(Draft& draft, const Exprs& donors) {
  constexpr int kCandidatesTried = 12;
  Exprs parts;
  for_each_node(donors, [&](Expr part) {
    if (part.is_closed()) parts.push_back(part);
    return true;
  });
  change_some_spot(draft, [&](Typed site) {
    for (int tries = 0; tries < kCandidatesTried && !parts.empty(); ++tries) {
      const Expr part = draft.entropy.pick(parts);
      if (draft.model.convertible(draft.model.infer(part), site.type)) return part;
    }
    return Expr();
  });
}

void change_by_type(Draft& draft) {
  using Change = Expr (*)(Draft&, Expr);
  const Change change = draft.entropy.pick<Change>(
      {differing, differing, with_other_variable, converted_at_root, converted_at_root, with_junk});
  change_some_spot(draft, [&](Typed site) { return change(draft, site.term); });
}

// One declaration is dropped, or moved.
void change_order(Draft& draft) {
  std::vector<Declaration> all = draft.take_declarations();
  const auto from = all.begin() + static_cast<std::ptrdiff_t>(draft.entropy.below(all.size()));
  Declaration moved = std::move(*from);
  all.erase(from);
  if (all.empty() || !draft.entropy.one_in(3)) {
    const auto to = static_cast<std::ptrdiff_t>(draft.entropy.below(all.size() + 1));
    all.insert(all.begin() + to, std::move(moved));
  }
  std::ranges::move(all, std::back_inserter(draft.result.declarations));
}

// A case with a prelude of its own gets what the changes have made it need of the usual one.
void supply_prelude(Draft& draft, const Case& parent) {
  std::unordered_set<Name> settled;
  for (const Declaration& each : parent.declarations) {
    for (const Name name : names_involved(draft.terms, each)) settled.insert(name);
  }
  for (Declaration& each : std::exchange(draft.result.declarations, {})) {
    std::vector<Name> needed = dependencies(draft.terms, each);
    std::erase_if(needed, [&](Name name) { return settled.contains(name); });
    for (const std::size_t position : draft.prelude.index.closure(needed)) {
      const Declaration& usual = draft.prelude.declarations[position];
      if (settled.insert(name_of(usual)).second) draft.result.declarations.push_back(usual);
    }
    draft.result.declarations.push_back(std::move(each));
  }
}

}  // namespace

void change_blindly(Draft& draft, Declaration& declaration, Exprs donors) {
  Entropy& entropy = draft.entropy;
  Editor editor(draft.terms, entropy, std::move(donors));
  auto* block = std::get_if<InductiveBlock>(&declaration);
  if (block != nullptr && entropy.one_in(3)) {
    const Fault fault = entropy.pick(kRecordFaults);
    if (editor.edit_records(declaration, fault)) {
      draft.result.fault = fault;
      return;
    }
  }
  if (block != nullptr) *block = bare(std::move(*block));
  const Fault fault = entropy.pick(kTermFaults);
  if (editor.edit_terms(declaration, fault)) draft.result.fault = fault;
}

void vary(Draft& draft, const Case& parent, const Case& donor, const GeneratorOptions& options) {
  Entropy& entropy = draft.entropy;
  if (parent.declarations.empty()) throw Abandon{};
  choose_features(draft, options.features, entropy.one_in(2) ? Twisted::yes : Twisted::no);
  draft.result.base = parent.base;
  std::vector<Declaration> gifts = donor.declarations;
  const bool combines = donor.base == Base::shared && &donor != &parent && entropy.one_in(3);
  if (combines) {
    move_below(draft.terms, draft.fresh_name("g"), gifts);
    adopt_declarations(draft, gifts);
  }
  adopt_declarations(draft, parent.declarations);
  const Exprs donors = terms_of(combines ? gifts : parent.declarations);
  const std::size_t way = entropy.below(combines ? 4 : 10);
  if (way < 2) splice_by_type(draft, donors);
  if (way == 2 || way == 3) ask_about_own(draft, options.faults);
  if (way >= 4 && way < 7) change_by_type(draft);
  twist(draft);
  if (way == 7) change_order(draft);
  if (way > 7) {
    std::vector<Declaration>& declarations = draft.result.declarations;
    const std::size_t back = entropy.one_in(2) ? 0 : entropy.below(declarations.size());
    change_blindly(draft, declarations[declarations.size() - 1 - back], donors);
  }
  if (draft.result.fault && !options.faults.contains(*draft.result.fault)) throw Abandon{};
  if (draft.result.declarations == parent.declarations && draft.new_names.empty()) throw Abandon{};
  if (parent.base == Base::empty) supply_prelude(draft, parent);
  draft.result.validity = Validity::unknown;
  draft.result.may_decline = true;
  draft.result.packable = false;
}

}  // namespace leantwin::fuzz::gen
