#include "fuzz/generators/scenarios/spoilers.h"

#include <algorithm>

#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/scenarios/sketch.h"
#include "fuzz/generators/syntax/edits.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz::gen {
namespace {

// Declarations are told by their distance from the end, since Draft::assume may add one in front.
Declaration& from_end(Draft& draft, std::size_t distance) {
  std::vector<Declaration>& declarations = draft.result.declarations;
  if (distance >= declarations.size()) throw Abandon{};
  return declarations[declarations.size() - 1 - distance];
}

std::optional<std::size_t> last_block(Draft& draft) {
  for (std::size_t distance = 0; distance < draft.result.declarations.size(); ++distance) {
    if (std::holds_alternative<InductiveBlock>(from_end(draft, distance))) return distance;
  }
  return std::nullopt;
}

// A block if there is one, or the last declaration, or any. Under `repetition` it may be a new copy
// of the last, which finds the caches full of its twin.
std::size_t some_target(Draft& draft) {
  const std::optional<std::size_t> block = last_block(draft);
  if (block && draft.entropy.percent(60)) {
    auto& stated = std::get<InductiveBlock>(from_end(draft, *block));
    stated = bare(std::move(stated));
    return *block;
  }
  if (draft.entropy.one_in(2)) repeat_last(draft);
  return draft.entropy.percent(80) ? 0 : draft.entropy.below(draft.result.declarations.size());
}

// Applies the change to what a telescope of lambdas ends in.
Expr differing_body(Draft& draft, Expr term) {
  if (!term.is(ExprKind::lam)) return differing(draft, term);
  Scope scope(draft);
  const Expr variable = scope.add(draft.model.bound_by(term));
  return draft.model.lam(variable, differing_body(draft, draft.model.body_at(term, variable)));
}

// One argument of what a telescope of lambdas ends in is only convertible to what it was.
Expr with_argument_disguised(Draft& draft, Expr term) {
  if (term.is(ExprKind::lam)) {
    Scope scope(draft);
    const Expr variable = scope.add(draft.model.bound_by(term));
    const Expr body = with_argument_disguised(draft, draft.model.body_at(term, variable));
    return body ? draft.model.lam(variable, body) : body;
  }
  Spine spine = spine_of(term);
  if (spine.args.empty()) return {};
  Expr& argument = spine.args[draft.entropy.below(spine.args.size())];
  argument = behind_redex(draft, argument);
  return draft.terms.app(spine.head, spine.args);
}

// Any binder of the telescope gets another type, often a proposition, whose proofs are all equal.
Expr with_other_domain(Draft& draft, Expr term) {
  if (!term.is(ExprKind::lam) && !term.is(ExprKind::pi)) return {};
  Expr domain = term.domain();
  Expr body = draft.entropy.one_in(4) ? Expr() : with_other_domain(draft, term.body());
  if (!body) {
    body = term.body();
    domain = draft.model.constant(draft.entropy.pick({"True", "False", "Nat"}));
  }
  return draft.terms.binder(term.kind(), term.name(), domain, body, term.binder_info());
}

Expr with_domain_converted(Draft& draft, Expr term) {
  if (!term.is(ExprKind::lam) && !term.is(ExprKind::pi)) return {};
  return draft.terms.binder(term.kind(), term.name(), converted(draft, term.domain(), 1),
                            term.body(), term.binder_info());
}

// Changes the type, or a rule, of a stated recursor of the last block.
bool change_recursor(Draft& draft, bool is_rule, TypedChange change) {
  const std::optional<std::size_t> distance = last_block(draft);
  if (!distance) return false;
  InductiveBlock block = std::get<InductiveBlock>(from_end(draft, *distance));
  if (!block.recursors || block.recursors->empty()) return false;
  Recursor& recursor = (*block.recursors)[draft.entropy.below(block.recursors->size())];
  if (is_rule && recursor.rules.empty()) return false;
  Expr& slot = is_rule ? recursor.rules[draft.entropy.below(recursor.rules.size())].rhs
                       : recursor.signature.type;
  slot = changed_in_place(draft, slot, recursor.signature.level_params, change);
  if (!slot) return false;
  from_end(draft, *distance) = std::move(block);
  return true;
}

// A declaration that a later one mentions, and the first such.
std::optional<std::pair<std::size_t, std::size_t>> some_dependency(Draft& draft) {
  const std::vector<Declaration>& declarations = draft.result.declarations;
  const std::size_t start = draft.entropy.below(declarations.size());
  for (std::size_t i = 0; i < declarations.size(); ++i) {
    const std::size_t used = (start + i) % declarations.size();
    const std::vector<Name> names = declared_names(draft.terms, declarations[used]);
    for (std::size_t user = used + 1; user < declarations.size(); ++user) {
      for (const Expr term : stated_terms(declarations[user])) {
        if (mentions_constant(term, names)) return std::pair(used, user);
      }
    }
  }
  return std::nullopt;
}

// Those that it declares. Half of them are a recursor for a nested occurrence, if it has one.
std::vector<Name> names_derived(Draft& draft, const Declaration& declaration) {
  std::vector<Name> names = declared_names(draft.terms, declaration);
  if (names.empty()) return names;
  const Name nested = draft.terms.name(names.front(), "rec_1");
  if (draft.model.find(nested) != nullptr) names.insert(names.end(), names.size(), nested);
  return names;
}

// A constructor takes another name of its own block.
bool clash_within(Draft& draft, Declaration& declaration, Name name) {
  auto* block = std::get_if<InductiveBlock>(&declaration);
  if (block == nullptr || block->constructors.empty()) return false;
  Name& old = block->constructors.back().signature.name;
  if (old == name) return false;
  for (InductiveType& type : block->types)
    std::replace(type.constructors.begin(), type.constructors.end(), old, name);
  old = name;
  return draft.strike(Fault::duplicate_name, Validity::invalid);
}

bool refer_to_itself(Draft& draft, Declaration& declaration) {
  auto* definition = std::get_if<Definition>(&declaration);
  if (definition == nullptr || !definition->value) return false;
  const Signature& signature = definition->signature;
  const Expr self =
      draft.terms.constant(signature.name, draft.terms.params(signature.level_params));
  definition->value =
      draft.entropy.one_in(2)
          ? self
          : draft.terms.let(draft.terms.name("x"), signature.type, self, definition->value);
  return true;
}

void occur_in_own_type(Draft& draft, Declaration& declaration) {
  Signature& signature = *signatures_of(declaration).front();
  const Expr self =
      draft.terms.constant(signature.name, draft.terms.params(signature.level_params));
  signature.type = draft.terms.let(draft.terms.name("x"), signature.type, self, signature.type);
}

// The last declaration and a copy of it, as a mutual block.
void call_each_other(Draft& draft) {
  auto* first = std::get_if<Definition>(&from_end(draft, 0));
  if (first == nullptr || first->kind != DefinitionKind::definition) return;
  Definition second = *first;
  second.signature.name = draft.fresh_name("t");
  const Levels levels = draft.terms.params(first->signature.level_params);
  first->value = draft.terms.constant(second.signature.name, levels);
  second.value = draft.terms.constant(first->signature.name, levels);
  first->all = second.all = {first->signature.name, second.signature.name};
  draft.result.declarations.emplace_back(std::move(second));
}

}  // namespace

Expr changed_in_place(Draft& draft, Expr term, const std::vector<Name>& level_params,
                      TypedChange change) {
  const Sealed sealed(draft);
  const Elsewhere elsewhere(draft, level_params);
  return change(draft, term);
}

void mark_unsafe_or_partial(Entropy& entropy, Declaration& declaration) {
  mark_unsafe(declaration);
  auto* definition = std::get_if<Definition>(&declaration);
  if (definition != nullptr && definition->kind == DefinitionKind::definition &&
      entropy.one_in(2)) {
    definition->safety = Safety::partial;
  }
}

void spoil_syntax(Draft& draft) {
  if (!draft.planned) return;
  const Fault fault = *draft.planned;
  const bool is_projection = fault == Fault::projection_index || fault == Fault::projection_name;
  Declaration& target = from_end(draft, is_projection ? 0 : some_target(draft));
  if (!Editor(draft.terms, draft.entropy, stated_terms(target)).edit_terms(target, fault)) return;
  const bool may_be_harmless =
      is_projection || fault == Fault::mutation || fault == Fault::edge_index;
  draft.strike(fault, may_be_harmless ? Validity::unknown : Validity::invalid);
}

void spoil_records(Draft& draft) {
  if (!draft.planned) return;
  const Fault fault = *draft.planned;
  const bool is_levels = fault == Fault::duplicate_level_param || fault == Fault::undeclared_level;
  Declaration& target =
      from_end(draft, is_levels ? some_target(draft) : last_block(draft).value_or(0));
  for (int tries = 0; tries < 4 && draft.planned; ++tries) {
    if (Editor(draft.terms, draft.entropy, stated_terms(target)).edit_records(target, fault)) {
      draft.strike(fault,
                   fault == Fault::duplicate_level_param ? Validity::invalid : Validity::unknown);
    }
  }
}

void spoil_typing(Draft& draft) {
  if (!draft.planned) return;
  const Fault fault = *draft.planned;
  const std::size_t distance = some_target(draft);
  Declaration target = from_end(draft, distance);
  const std::vector<Expr*> slots = term_slots(target);
  Expr& slot = *(draft.entropy.one_in(2) ? slots.back() : draft.entropy.pick(slots));
  slot = changed_in_place(draft, slot, signatures_of(target).front()->level_params,
                          fault == Fault::wrong_type ? mistyped : with_junk_inside);
  if (slot && draft.strike(fault)) from_end(draft, distance) = std::move(target);
}

void spoil_recursor(Draft& draft) {
  if (!draft.planned || draft.entropy.one_in(3)) return spoil_records(draft);
  const Fault fault = *draft.planned;
  const TypedChange change = draft.entropy.pick<TypedChange>(
      {differing_body, differing_body, with_other_variable, with_other_domain,
       with_argument_disguised, with_junk_inside, mistyped});
  if (change_recursor(draft, fault == Fault::forged_rule, change)) draft.strike(fault);
}

// A stated recursor is left out, and an axiom before or after the block takes its name.
void replace_recursor(Draft& draft) {
  const std::optional<std::size_t> distance = last_block(draft);
  if (!distance) return;
  auto& recursors = std::get<InductiveBlock>(from_end(draft, *distance)).recursors;
  if (!recursors || !draft.strike(Fault::recursor_list, Validity::invalid)) return;
  Definition axiom = axiom_for(recursors->back().signature);
  recursors->pop_back();
  const std::size_t before = draft.entropy.below(2);
  if (before == 1) axiom.signature.type = draft.prop();
  std::vector<Declaration>& declarations = draft.result.declarations;
  declarations.insert(declarations.end() - static_cast<std::ptrdiff_t>(*distance + before), axiom);
}

// An axiom takes a name of the case, before or after its owner, or a name of the prelude.
void spoil_names(Draft& draft) {
  Entropy& entropy = draft.entropy;
  std::vector<Declaration>& declarations = draft.result.declarations;
  const std::size_t distance = some_target(draft);
  const Declaration target = from_end(draft, distance);
  std::vector<Name> names = names_derived(draft, target);
  if (names.empty()) return;
  if (entropy.one_in(8))
    names = {draft.terms.name(entropy.pick({"Nat", "Nat.rec", "Eq.refl", "Quot.mk", "id"}))};
  if (entropy.one_in(3) && clash_within(draft, from_end(draft, distance), entropy.pick(names)))
    return;
  if (!draft.strike(Fault::duplicate_name, Validity::invalid)) return;
  const Definition axiom{DefinitionKind::axiom, {entropy.pick(names), {}, draft.prop()}};
  const auto place = declarations.end() - static_cast<std::ptrdiff_t>(distance + entropy.below(2));
  Declaration second = entropy.one_in(4) ? target : Declaration(axiom);
  // An unsafe declaration is not checked, but takes its names all the same.
  if (entropy.one_in(5)) mark_unsafe_or_partial(entropy, second);
  declarations.insert(place, std::move(second));
}

void spoil_order(Draft& draft) {
  if (!draft.planned) return;
  const Fault fault = *draft.planned;
  std::vector<Declaration>& declarations = draft.result.declarations;
  const auto dependency = some_dependency(draft);
  if (fault == Fault::declaration_order && (!dependency || draft.entropy.one_in(2))) {
    if (draft.entropy.one_in(3) || !refer_to_itself(draft, declarations.back())) {
      occur_in_own_type(draft, declarations.back());
    }
    draft.strike(fault, Validity::invalid);
    return;
  }
  if (!dependency) return;
  const auto used = declarations.begin() + static_cast<std::ptrdiff_t>(dependency->first);
  const auto user = declarations.begin() + static_cast<std::ptrdiff_t>(dependency->second);
  draft.strike(fault, Validity::invalid);
  if (fault == Fault::unknown_constant) {
    declarations.erase(used);
  } else if (fault == Fault::declaration_order) {
    Declaration late = *used;
    declarations.insert(user + 1, std::move(late));
    declarations.erase(declarations.begin() + static_cast<std::ptrdiff_t>(dependency->first));
  } else {
    mark_unsafe_or_partial(draft.entropy, *used);
    auto* block = std::get_if<InductiveBlock>(&*used);
    if (block == nullptr || !draft.entropy.one_in(3)) return;
    // Some part of the block must stay unsafe.
    if (!block->constructors.empty() && draft.entropy.one_in(2)) {
      block->constructors.back().is_unsafe = false;
      return;
    }
    if (block->types.size() + block->constructors.size() > 1) block->types.back().is_unsafe = false;
  }
}

void convert_recursor(Draft& draft) {
  if (!draft.enabled.contains(Feature::converted_recursors)) return;
  if (change_recursor(draft, draft.entropy.one_in(2), with_domain_converted)) {
    draft.need(Feature::converted_recursors);
  }
}

void make_last_unsafe(Draft& draft) {
  if (!draft.use(Feature::unsafe_declarations)) return;
  for (std::size_t count = draft.entropy.between(1, draft.result.declarations.size());
       count-- > 0;) {
    mark_unsafe_or_partial(draft.entropy, from_end(draft, count));
  }
  if (draft.entropy.one_in(2)) refer_to_itself(draft, from_end(draft, 0));
  if (draft.entropy.one_in(2)) call_each_other(draft);
}

void mention_last(Draft& draft) {
  const std::vector<Signature*> signatures = signatures_of(from_end(draft, 0));
  if (signatures.empty() || declared_names(draft.terms, from_end(draft, 0)).empty()) return;
  mention(draft, *draft.entropy.pick(signatures));
}

// A name that failed is still taken.
void redeclare_last(Draft& draft) {
  const std::vector<Name> names = names_derived(draft, from_end(draft, 0));
  if (names.empty()) return;
  draft.result.declarations.emplace_back(axiom_for({draft.entropy.pick(names), {}, draft.prop()}));
}

void mention(Draft& draft, Signature used) {
  draft.emit({.signature = {draft.fresh_name("t"), used.level_params, used.type},
              .value = draft.terms.constant(used.name, draft.terms.params(used.level_params))});
}

void repeat_last(Draft& draft) {
  const auto* last = std::get_if<Definition>(&from_end(draft, 0));
  if (last == nullptr || !draft.use(Feature::repetition)) return;
  Definition copy = *last;
  copy.signature.name = draft.fresh_name("t");
  draft.result.declarations.emplace_back(std::move(copy));
}

void repeat_last_as_example(Draft& draft) {
  const auto* last = std::get_if<Definition>(&from_end(draft, 0));
  if (last == nullptr || !last->value || !draft.use(Feature::repetition)) return;
  draft.result.declarations.emplace_back(Definition{
      .kind = DefinitionKind::example, .signature = last->signature, .value = last->value});
}

}  // namespace leantwin::fuzz::gen
