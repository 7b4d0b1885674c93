#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/literals.h"
#include "fuzz/generators/terms/terms.h"
#include "kernel/term/numeral.h"

namespace leantwin::fuzz::gen {
namespace {

Expr another_variable(Draft& draft, Typed site) {
  return variable_of(draft, site.type, site.term);
}

Expr another_term(Draft& draft, Typed site) {
  return term_of(draft, site.type, draft.entropy.one_in(2) ? 0 : -1);
}

Expr another_assumption(Draft& draft, Typed site) {
  return draft.assume(site.type);
}

Expr another_literal(Draft& draft, Typed site) {
  if (site.term.is(ExprKind::string)) return some_string(draft);
  return site.term.is(ExprKind::nat) ? nat_literal(draft.terms, nat_value(site.term) ^ 1) : Expr();
}

Expr with_arguments_exchanged(Draft& draft, Typed site) {
  Spine spine = spine_of(site.term);
  if (spine.args.size() < 2) return {};
  const std::size_t last = draft.entropy.between(1, spine.args.size() - 1);
  Expr& one = spine.args[draft.entropy.below(last)];
  Expr& other = spine.args[last];
  if (!draft.model.convertible(draft.model.infer(one), draft.model.infer(other))) return {};
  std::swap(one, other);
  return draft.terms.app(spine.head, spine.args);
}

Expr another_head(Draft& draft, Typed site) {
  Model& model = draft.model;
  const Spine spine = spine_of(site.term);
  Expr head;
  if (spine.head.is(ExprKind::proj)) {
    const std::uint32_t field = spine.head.index();
    const Constant* owner = model.find(spine.head.name());
    if (owner == nullptr || owner->role != Role::type || owner->family->constructors.empty())
      return {};
    const std::size_t fields = model.at(owner->family->constructors.front()).num_fields;
    const std::uint32_t other = field + 1 < fields ? field + 1 : 0;
    head = draft.terms.proj(spine.head.name(), other, spine.head.subject());
  } else if (const Constant* constant = model.head_constant(spine.head)) {
    if (constant->role != Role::constructor) return {};
    head = draft.terms.constant(draft.entropy.pick(constant->family->constructors),
                                spine.head.levels());
  }
  if (!head || !model.convertible(model.infer(head), model.infer(spine.head))) return {};
  return draft.terms.app(head, spine.args);
}

// A constant of the prelude with the same type, such as another operation.
Expr sibling_head(Draft& draft, Typed site) {
  const Spine spine = spine_of(site.term);
  if (!spine.head.is(ExprKind::constant) || !spine.head.levels().empty()) return {};
  const Expr type = draft.model.infer(spine.head);
  constexpr std::size_t kMostSearched = 200;
  const std::span<const Declaration> all = draft.prelude.declarations;
  Exprs siblings;
  for (const Declaration& declaration : all.first(std::min(all.size(), kMostSearched))) {
    const auto* definition = std::get_if<Definition>(&declaration);
    if (definition != nullptr && definition->signature.level_params.empty() &&
        alpha_equal(definition->signature.type, type)) {
      siblings.push_back(draft.terms.constant(definition->signature.name));
    }
  }
  return siblings.empty() ? Expr() : draft.terms.app(draft.entropy.pick(siblings), spine.args);
}

// The type may change as well.
Expr with_near_level(Draft& draft, Typed site) {
  if (site.term.is(ExprKind::sort)) return draft.terms.sort(near_level(draft, site.term.level()));
  if (!site.term.is(ExprKind::constant) || site.term.levels().empty()) return {};
  std::vector<Level> levels(site.term.levels().begin(), site.term.levels().end());
  Level& chosen = levels[draft.entropy.below(levels.size())];
  chosen = near_level(draft, chosen);
  return draft.model.constant(site.term.name(), levels);
}

constexpr Move<Expr, Typed> kDifferenceMoves[] = {
    {6, another_variable},         {2, another_term}, {1, another_assumption}, {6, another_literal},
    {4, with_arguments_exchanged}, {6, another_head}, {2, with_near_level},    {3, sibling_head},
};

// A term, and a type that it most likely does not have.
Typed misfit(Draft& draft) {
  const Typed value = some_term(draft, draft.entropy.one_in(2) ? 0 : -1);
  return {value.term, draft.entropy.one_in(2) ? differing(draft, value.type) : some_type(draft, 0)};
}

// The redex that passes `argument` to a function which ignores it.
Expr ignoring(Draft& draft, Typed argument, Expr result) {
  return draft.terms.app(draft.model.lam(draft.model.local(argument.type), result), argument.term);
}

Expr junk_argument(Draft& draft, Expr result) {
  const Typed bad = misfit(draft);
  if (draft.entropy.one_in(2)) return ignoring(draft, bad, result);
  return draft.terms.app(draft.assume(draft.model.arrow(bad.type, draft.model.infer(result))),
                         bad.term);
}

Expr junk_let(Draft& draft, Expr result) {
  const Typed bad = misfit(draft);
  return draft.terms.let(draft.terms.name("x"), bad.type, bad.term, result,
                         draft.entropy.one_in(3));
}

Expr junk_field(Draft& draft, Expr result) {
  const Expr box = paired(draft, {result, draft.model.infer(result)}, misfit(draft));
  return draft.terms.proj(head_of(box).name().prefix(), 0, box);
}

// A binder, or the codomain of a Pi, that is no type.
Expr junk_binder(Draft& draft, Expr result) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const Expr bad = some_term(draft, -1).term;
  const Expr nat = model.constant("Nat");
  const Expr type = terms.sort(draft.one());
  const Expr variable = model.local(bad);
  const Typed junk =
      draft.entropy.pick({Typed{model.arrow(bad, nat), type}, Typed{model.arrow(nat, bad), type},
                          Typed{terms.app(model.lam(variable, nat), bad), type},
                          Typed{terms.let(terms.name("x"), bad, bad, nat), type}});
  return ignoring(draft, junk, result);
}

Expr junk_function(Draft& draft, Expr result) {
  const Typed value = some_term(draft, -1);
  return ignoring(draft, {draft.terms.app(value.term, value.term), value.type}, result);
}

constexpr Move<Expr, Expr> kJunkMoves[] = {
    {4, junk_argument}, {3, junk_let}, {2, junk_field}, {3, junk_binder}, {1, junk_function}};

}  // namespace

Expr differing(Draft& draft, Expr term) {
  Model& model = draft.model;
  const Expr result = changed_inside(draft, term, [&](Expr part) {
    const Typed site{part, model.infer(part)};
    if (always_zero(model.level_of(site.type))) return Expr();
    const Expr other = attempt(draft, kDifferenceMoves, 4, site);
    return other && !alpha_equal(other, part) ? other : Expr();
  });
  return result ? result : neutral_of(draft, model.infer(term), -1);
}

Expr with_other_variable(Draft& draft, Expr term) {
  return changed_inside(draft, term, [&](Expr site) {
    if (!site.is(ExprKind::fvar) && !draft.entropy.one_in(4)) return Expr();
    return draft.model.is_proof(site) ? Expr() : variable_of(draft, draft.model.infer(site), site);
  });
}

Expr mistyped(Draft& draft, Expr term) {
  return changed_inside(draft, term, [&](Expr site) {
    if (draft.entropy.one_in(2)) return some_term(draft, -1).term;
    return draft.assume(differing(draft, draft.model.infer(site)));
  });
}

Expr with_junk(Draft& draft, Expr term) {
  return attempt(draft, kJunkMoves, 1, term);
}

Expr with_junk_inside(Draft& draft, Expr term) {
  return changed_inside(draft, term, [&](Expr site) { return with_junk(draft, site); });
}

}  // namespace leantwin::fuzz::gen
