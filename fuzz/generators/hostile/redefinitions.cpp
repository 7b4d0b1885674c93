#include "fuzz/generators/hostile/redefinitions.h"

#include <algorithm>
#include <array>
#include <functional>

#include "fuzz/generators/scenarios/sketch.h"
#include "fuzz/generators/scenarios/spoilers.h"
#include "fuzz/generators/syntax/edits.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/literals.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/spots.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz::gen {
namespace {

Expr any_other_value(Draft& draft, Expr value) {
  return term_of(draft, draft.model.infer(value), 1);
}

Expr converted_once(Draft& draft, Expr value) {
  return converted(draft, value, 1);
}

// Another number or truth value. A recurrence that has it in one branch is right in all others.
Expr slightly_off(Draft& draft, Typed site) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  if (alpha_equal(site.type, model.constant("Bool"))) {
    return model.constant(draft.entropy.pick({"Bool.true", "Bool.false"}));
  }
  if (!alpha_equal(site.type, model.constant("Nat"))) return {};
  const Expr more = terms.app(model.constant("Nat.succ"), site.term);
  return draft.entropy.pick(
      {more, more, terms.nat(0), terms.nat(1), variable_of(draft, site.type, site.term)});
}

// A function by cases on whether a number that it takes is zero, one or larger. It keeps its value
// in all of them but one.
Expr off_in_one_case(Draft& draft, Expr function) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const Expr nat = model.constant("Nat");
  const Telescope type = model.telescope(model.infer(function));
  Exprs numbers = type.locals;
  std::erase_if(numbers, [&](Expr local) { return !alpha_equal(model.entry(local).type, nat); });
  if (numbers.empty() || numbers.size() < type.locals.size()) return differing(draft, function);
  const Sealed arguments(draft, type.locals);
  const Expr operand = draft.entropy.pick(numbers);
  const std::size_t wrong = draft.entropy.below(3);
  const auto branch = [&](std::size_t index, Expr number) {
    const Expr usual = model.substitute(terms.app(function, type.locals), operand, number);
    const Expr other = index == wrong ? slightly_off(draft, {usual, type.body}) : Expr();
    return other ? other : usual;
  };
  const auto by_cases = [&](Expr major, Expr on_zero, const std::function<Expr(Expr)>& on_pred) {
    return eliminated(draft, major, type.body, [&](std::size_t minor, Expr premise) {
      if (minor == 0) return on_zero;
      const Exprs bound = model.binders(premise).locals;
      return model.lam(bound, on_pred(bound.front()));
    });
  };
  const Expr successor = model.constant("Nat.succ");
  return model.lam(type.locals, by_cases(operand, branch(0, terms.nat(0)), [&](Expr pred) {
                     return by_cases(pred, branch(1, terms.nat(1)), [&](Expr rest) {
                       return branch(2, terms.app(successor, terms.app(successor, rest)));
                     });
                   }));
}

// A further level parameter, which nothing needs but its own uses.
Declarations with_extra_level(Draft& draft, Declaration declaration) {
  TermStore& terms = draft.terms;
  Declarations result{std::move(declaration)};
  for (Signature* signature : signatures_of(result.front())) {
    signature->level_params.push_back(terms.name("z"));
    rewrite_uses(terms, result, signature->name, [&](const Spine& use) {
      return terms.app(terms.constant(signature->name, terms.params(signature->level_params)),
                       use.args);
    });
  }
  return result;
}

// The changes that suit every kind of declaration.
Declarations amended(Draft& draft, Declaration declaration) {
  if (draft.entropy.one_in(4)) return with_extra_level(draft, std::move(declaration));
  if (draft.entropy.one_in(4)) {
    mark_unsafe_or_partial(draft.entropy, declaration);
  } else {
    change_spot(draft, declaration, [&](Typed site) {
      return draft.entropy.one_in(2) ? differing(draft, site.term) : behind_redex(draft, site.term);
    });
  }
  return {declaration};
}

// A new last field for the constructor, which later declarations do not supply.
Expr with_extra_field(Draft& draft, Expr type, Expr field) {
  if (!type.is(ExprKind::pi)) return draft.model.arrow(field, lift(draft.terms, type, 1));
  return draft.terms.pi(type.name(), type.domain(), with_extra_field(draft, type.body(), field));
}

// The type has another name, and its own is a definition that unfolds to that.
Declarations behind_alias(Draft& draft, InductiveBlock block) {
  TermStore& terms = draft.terms;
  const Signature alias = block.types.front().signature;
  const Name real = terms.name(alias.name, "real");
  block.types.front().signature.name = real;
  Declarations result{block};
  rewrite_uses(terms, result, alias.name, [&](const Spine& use) {
    return terms.app(terms.constant(real, use.head.levels()), use.args);
  });
  result.emplace_back(Definition{.signature = alias,
                                 .value = terms.constant(real, terms.params(alias.level_params))});
  return result;
}

}  // namespace

Declarations redefined(Draft& draft, Definition definition) {
  Entropy& entropy = draft.entropy;
  if (entropy.one_in(12)) return amended(draft, std::move(definition));
  // Recognition goes by cases on an operation's operands, and may forget one.
  const bool is_operation =
      std::ranges::count(kOperationNames, to_string(definition.signature.name)) > 0;
  if (is_operation && entropy.one_in(3)) {
    definition.value = changed_in_place(draft, definition.value, {}, off_in_one_case);
    return {definition};
  }
  if (entropy.percent(75)) {
    Declaration changed = definition;
    // A change to a whole call is wrong in many cases at once, and so tests no single one.
    const auto change = [&](Typed site) {
      return site.term.is(ExprKind::app) && entropy.percent(70) ? Expr()
                                                                : slightly_off(draft, site);
    };
    if (change_spot(draft, changed, change) || change_spot(draft, changed, change)) {
      return {changed};
    }
  }
  if (entropy.one_in(6)) {
    Signature& signature = definition.signature;
    signature.type = changed_in_place(draft, signature.type, signature.level_params, differing);
    return {axiom_for(signature)};
  }
  if (entropy.one_in(5)) {
    if (entropy.one_in(3)) return {axiom_for(definition.signature)};
    definition.kind = DefinitionKind::opaque;
    return {definition};
  }
  const TypedChange change = entropy.pick<TypedChange>(
      {differing, differing, off_in_one_case, off_in_one_case, off_in_one_case, any_other_value,
       converted_once, with_junk_inside});
  definition.value =
      changed_in_place(draft, definition.value, definition.signature.level_params, change);
  return {definition};
}

Declarations redefined(Draft& draft, InductiveBlock block) {
  Entropy& entropy = draft.entropy;
  if (block.constructors.empty() || entropy.one_in(3)) return amended(draft, std::move(block));
  InductiveType& type = block.types.front();
  Signature& chosen = block.constructors[entropy.below(block.constructors.size())].signature;
  switch (entropy.below(10)) {
    case 0:
      if (block.constructors.size() == 1) break;
      std::reverse(type.constructors.begin(), type.constructors.end());
      std::reverse(block.constructors.begin(), block.constructors.end());
      return {block};
    case 1: {
      const Signature extra{draft.terms.name(type.signature.name, "extra"), chosen.level_params,
                            chosen.type};
      type.constructors.push_back(extra.name);
      block.constructors.push_back({extra});
      return {block};
    }
    case 2:
      chosen.type = with_extra_field(draft, chosen.type,
                                     draft.model.constant(entropy.one_in(2) ? "False" : "True"));
      return {block};
    case 3: {
      const Name other = draft.terms.name(type.signature.name, "other");
      std::replace(type.constructors.begin(), type.constructors.end(), chosen.name, other);
      const Definition impostor = axiom_for(chosen);
      chosen.name = other;
      return entropy.one_in(3) ? Declarations{block} : Declarations{block, impostor};
    }
    case 4: {
      Declaration edited = block;
      Editor(draft.terms, entropy, stated_terms(edited)).edit_terms(edited, Fault::mutation);
      return {edited};
    }
    case 5:
      return behind_alias(draft, std::move(block));
    case 6: {
      InductiveType companion{type.signature, type.num_params};
      companion.signature.name = draft.terms.name(type.signature.name, "companion");
      block.types.insert(entropy.one_in(2) ? block.types.begin() : block.types.end(), companion);
      return {block};
    }
    case 7: {
      // Another universe, in which the constructors may still fit.
      const Telescope header = draft.model.binders(type.signature.type);
      if (!header.body.is(ExprKind::sort)) break;
      const Level level = draft.terms.succ(header.body.level());
      type.signature.type = draft.model.pi(header.locals, draft.terms.sort(level));
      return {block};
    }
    default:
      break;
  }
  Definition former = axiom_for(type.signature);
  if (former.signature.type.is(ExprKind::sort) && entropy.one_in(2)) {
    former = {.signature = {type.signature.name, {}, draft.prop()},
              .value = draft.model.constant("False")};
  }
  Declarations axioms{former};
  for (const Constructor& constructor : block.constructors)
    axioms.emplace_back(axiom_for(constructor.signature));
  return axioms;
}

Declarations forged(Draft& draft, QuotRecord record) {
  Entropy& entropy = draft.entropy;
  Signature& signature = record.signature;
  switch (entropy.below(10)) {
    case 0:
      record.kind = static_cast<QuotKind>(
          (static_cast<std::size_t>(record.kind) + entropy.between(1, 3)) % 4);
      break;
    case 1:
      if (signature.level_params.size() == 1 || entropy.one_in(2))
        signature.level_params.push_back(draft.terms.name("z"));
      if (entropy.one_in(2))
        std::reverse(signature.level_params.begin(), signature.level_params.end());
      break;
    case 2:
      if (signature.level_params.size() == 1) return amended(draft, record);
      signature.type =
          instantiate_levels(draft.terms, signature.type, std::span(signature.level_params).last(1),
                             std::array{draft.terms.param(signature.level_params.front())});
      signature.level_params.back() = signature.level_params.front();
      break;
    case 5:
      signature.level_params.pop_back();
      break;
    case 6:
      return {record, record};
    case 3:
      signature.name = draft.terms.name(signature.name, "other");
      break;
    case 4:
      Editor(draft.terms, entropy, {signature.type})
          .edit_terms(std::vector{&signature.type}, Fault::mutation);
      break;
    default:
      signature.type = changed_in_place(draft, signature.type, signature.level_params, differing);
  }
  return {record};
}

// An ordinary constant with the record's name and type, in its place or before it.
Declarations impersonated(Draft& draft, const QuotRecord& record) {
  Definition impostor = axiom_for(record.signature);
  if (record.kind == QuotKind::type && draft.entropy.one_in(2)) {
    const Telescope type = draft.model.telescope(record.signature.type);
    impostor.kind = DefinitionKind::definition;
    impostor.value = draft.model.lam(type.locals, type.locals.front());
  }
  if (draft.entropy.one_in(4)) return {impostor, record};
  return {impostor};
}

}  // namespace leantwin::fuzz::gen
