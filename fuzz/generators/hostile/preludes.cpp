// Cases with a prelude of their own: the slice of the built-in one that they need, in which a name
// that kernels trust may mean something else.
#include <algorithm>

#include "fuzz/generators/hostile/hostile.h"
#include "fuzz/generators/hostile/redefinitions.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/literals.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz::gen {
namespace {

std::size_t position_of(Draft& draft, Name name) {
  const std::span<const std::size_t> positions = draft.prelude.index.declaring(name);
  if (positions.empty()) throw Abandon{};
  return positions.front();
}

// The definitions after a changed declaration may not survive the change, but their types often do.
enum class Later : std::uint8_t { kept, assumed, dropped };

// In the prelude's order, but the replacement may use a later type that needs nothing in between.
std::vector<std::size_t> slice_order(Draft& draft, std::span<const Name> needed,
                                     std::size_t replaced) {
  const DependencyIndex& index = draft.prelude.index;
  std::vector<std::size_t> positions = index.closure(needed);
  std::stable_partition(positions.begin(), positions.end(), [&](std::size_t position) {
    if (position <= replaced) return position < replaced;
    if (!std::holds_alternative<InductiveBlock>(draft.prelude.declarations[position])) return false;
    const std::vector<std::size_t> before = index.closure(std::vector{position});
    return std::lower_bound(before.begin(), before.end(), replaced) == before.end() - 1;
  });
  return positions;
}

// Puts the slice in front of the case, with `replacement` in place of the declaration of `name`.
void adopt_prelude(Draft& draft, Name name, Declarations replacement, Later later = Later::kept) {
  Declarations& declarations = draft.result.declarations;
  const std::size_t replaced = position_of(draft, name);
  std::vector<Name> needed{name};
  for (const Declarations* list : {&declarations, &replacement}) {
    for (const Declaration& each : *list) {
      const std::vector<Name> names = names_involved(draft.terms, each);
      needed.insert(needed.end(), names.begin(), names.end());
    }
  }
  Declarations slice;
  for (const std::size_t position : slice_order(draft, needed, replaced)) {
    const Declaration& original = draft.prelude.declarations[position];
    const auto* definition = std::get_if<Definition>(&original);
    if (position == replaced) {
      slice.insert(slice.end(), replacement.begin(), replacement.end());
    } else if (position < replaced || later == Later::kept || definition == nullptr) {
      slice.push_back(original);
    } else if (later == Later::assumed) {
      slice.emplace_back(axiom_for(definition->signature));
    }
  }
  declarations.insert(declarations.begin() + (draft.has_universal_axiom() ? 1 : 0), slice.begin(),
                      slice.end());
  draft.result.base = Base::empty;
}

// With the declaration of `name` as it is, unless `fault` is planned.
void adopt_redefining(Draft& draft, Name name, Fault fault) {
  const Declaration& original = draft.prelude.declarations[position_of(draft, name)];
  if (!draft.strike(fault)) return adopt_prelude(draft, name, {original});
  const bool is_literal = fault == Fault::redefined_literal_type;
  Declarations replacement;
  if (fault == Fault::redefined_primitive || draft.entropy.percent(is_literal ? 85 : 95)) {
    if (const auto* definition = std::get_if<Definition>(&original))
      replacement = redefined(draft, *definition);
    if (const auto* block = std::get_if<InductiveBlock>(&original))
      replacement = redefined(draft, *block);
  }
  adopt_prelude(
      draft, name, std::move(replacement),
      is_literal ? draft.entropy.pick({Later::kept, Later::assumed, Later::assumed, Later::dropped})
                 : Later::kept);
}

// The larger a definition, the more branches it has that could be wrong.
std::size_t size_of(const Declaration& declaration) {
  std::size_t nodes = 0;
  for_each_node(stated_terms(declaration), [&](Expr) { return ++nodes > 0; });
  return nodes;
}

// Anything that the operation needs, but mostly what it does not owe to another operation.
Name part_of(Draft& draft, Name operation) {
  const DependencyIndex& index = draft.prelude.index;
  const std::span<const Declaration> all = draft.prelude.declarations;
  const std::vector<std::size_t> parts = index.closure(std::span(&operation, 1));
  if (draft.entropy.one_in(5)) return name_of(all[draft.entropy.pick(parts)]);
  std::vector<std::size_t> others = parts;
  std::erase_if(others, [&](std::size_t part) {
    const Name name = name_of(all[part]);
    return name == operation || std::ranges::count(kOperationNames, to_string(name)) == 0;
  });
  const std::vector<std::size_t> owed = index.closure(others);
  return name_of(all[draft.entropy.weighted(parts, [&](std::size_t part) {
    return std::ranges::binary_search(owed, part) ? 0 : size_of(all[part]);
  })]);
}

// `Quot` as format 3.2 has it.
QuotRecord never_a_proposition(Draft& draft, QuotRecord record) {
  const Telescope type = draft.model.binders(record.signature.type);
  const Level level = draft.terms.max(draft.one(), type.body.level());
  record.signature.type = draft.model.pi(type.locals, draft.terms.sort(level));
  return record;
}

}  // namespace

void own_arithmetic(Draft& draft) {
  using enum Operation;
  // These have the most cases to get wrong.
  const auto operation = draft.entropy.one_in(2)
                             ? draft.entropy.pick({beq, ble, div, div, mod, mod, gcd, lor})
                             : static_cast<Operation>(draft.entropy.below(kOperationNames.size()));
  arithmetic_table(draft, operation);
  const Name name = draft.terms.name(spelling(operation));
  adopt_redefining(draft, draft.entropy.one_in(4) ? name : part_of(draft, name),
                   Fault::redefined_primitive);
}

void own_loops(Draft& draft) {
  auto [operation, declarations] = draft.entropy.pick(draft.prelude.loops);
  arithmetic_table(draft, operation);
  // Only an operation that has been recognised can take large operands.
  if (!draft.planned) every_operation(draft);
  for (const Declaration& each : declarations) draft.model.add(std::get<Definition>(each));
  if (draft.strike(Fault::redefined_primitive)) {
    // The first is an axiom, and the rounds of the loop come last.
    const std::span<Declaration> parts = std::span(declarations).subspan(1);
    const std::size_t least = draft.entropy.below(parts.size());
    Declaration& chosen = parts[std::max(least, draft.entropy.below(parts.size()))];
    chosen = redefined(draft, std::get<Definition>(chosen)).front();
  }
  adopt_prelude(draft, draft.terms.name(spelling(operation)), std::move(declarations));
}

void own_literals(Draft& draft) {
  Entropy& entropy = draft.entropy;
  const bool is_string = entropy.percent(65);
  if (is_string && entropy.one_in(2)) {
    string_table(draft);
  } else if (entropy.percent(60)) {
    const Expr literal = is_string ? some_string(draft) : draft.terms.nat(entropy.below(3));
    draft.conclude({literal, draft.model.infer(literal)}, DefinitionKind::definition);
  } else if (is_string) {
    string_expansion(draft);
  } else {
    arithmetic_table(draft, entropy.pick({Operation::add, Operation::beq}));
  }
  const char* name = is_string
                         ? entropy.pick({"String", "String", "String", "String", "Char", "Char",
                                         "Char.ofNat", "List", "String.ofList", "Nat"})
                         : "Nat";
  adopt_redefining(draft, draft.terms.name(name), Fault::redefined_literal_type);
}

void own_quotients(Draft& draft) {
  Entropy& entropy = draft.entropy;
  const bool computes = entropy.one_in(2);
  if (computes) quotient_evaluation(draft);
  const Name name = draft.terms.name(entropy.pick({"Quot", "Quot.mk", "Quot.lift", "Quot.ind"}));
  // Something must need the rest of the package.
  const Signature& user =
      draft.model.at(draft.terms.name(entropy.pick({"Quot.lift", "Quot.lift", "Quot.ind"})))
          .signature;
  draft.emit({.signature = {draft.fresh_name("d"), user.level_params, user.type},
              .value = draft.terms.constant(user.name, draft.terms.params(user.level_params))});
  draft.need(Feature::quotients);
  const auto& record = std::get<QuotRecord>(draft.prelude.declarations[position_of(draft, name)]);
  if (draft.strike(Fault::forged_quotient))
    return adopt_prelude(draft, name, forged(draft, record));
  if (draft.strike(Fault::quotient_impostor))
    return adopt_prelude(draft, name, impersonated(draft, record));
  if (!computes && !draft.planned && record.kind == QuotKind::type &&
      draft.use(Feature::feature_flags)) {
    return adopt_prelude(draft, name, {never_a_proposition(draft, record)});
  }
  adopt_redefining(draft, draft.terms.name("Eq"), Fault::quotient_equality);
}

}  // namespace leantwin::fuzz::gen
