#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"
#include "kernel/term/numeral.h"

namespace leantwin::fuzz::gen {
namespace {

// `body`, with `value` for `variable`, is the term that was split.
struct Split {
  Expr variable;
  Expr body;
  Typed value;
};

Split split_whole(Draft& draft, Typed site) {
  const Expr variable = draft.model.local(site.type);
  return {variable, variable, site};
}

Split split(Draft& draft, Typed site) {
  Model& model = draft.model;
  if (draft.entropy.one_in(4)) {
    const Typed unused = some_term(draft, -1);
    return {model.local(unused.type), site.term, unused};
  }
  Exprs parts;
  for_each_node(std::span(&site.term, 1), [&](Expr part) {
    if (part.is_closed()) parts.push_back(part);
    return true;
  });
  const Expr chosen = draft.entropy.pick(parts);
  if (chosen == site.term) return split_whole(draft, site);
  const Typed value{chosen, model.infer(chosen)};
  const Expr variable = model.local(value.type);
  const Expr body = replace(draft.terms, site.term, [&](Expr part, std::uint32_t) {
    return part == chosen ? variable : Expr();
  });
  return model.open_parts_check(body) ? Split{variable, body, value} : split_whole(draft, site);
}

// The body has the site's type whatever the variable is.
Split split_at_same_type(Draft& draft, Typed site) {
  const Split parts = split(draft, site);
  return draft.model.convertible(draft.model.infer(parts.body), site.type)
             ? parts
             : split_whole(draft, site);
}

// `let α := T; let x : α := t; x`: the first is used only in the type of the second.
Expr let_typed(Draft& draft, Typed site) {
  Model& model = draft.model;
  const Expr type = model.local(model.infer(site.type), site.type);
  const Expr value = model.local(type, site.term);
  return model.lam(Exprs{type, value}, value);
}

Expr named(Draft& draft, Typed site) {
  if (draft.sealed) return {};
  if (draft.entropy.one_in(3)) {
    const Split parts = split(draft, site);
    const Expr function = draft.model.lam(parts.variable, parts.body);
    return draft.terms.app(draft.define({function, draft.model.infer(function)}), parts.value.term);
  }
  const bool theorem = draft.entropy.one_in(2) && draft.model.is_proof(site.term);
  return draft.define(site, theorem ? DefinitionKind::theorem : DefinitionKind::definition);
}

Expr through_identity(Draft& draft, Typed site) {
  const Expr identity = draft.model.constant("id", {draft.model.level_of(site.type)});
  return draft.terms.app(identity, {site.type, site.term});
}

// The recursor on `major`, where the minor premise for `constructor` returns `body(fields)`.
Expr selected_by(Draft& draft, Expr major, Name constructor, Expr goal,
                 const std::function<Expr(const Exprs&)>& body) {
  Model& model = draft.model;
  if (model.at(constructor).role != Role::constructor) return {};
  const Family& family = *model.at(constructor).family;
  std::size_t chosen = family.first_minor;
  while (family.constructors[chosen - family.first_minor] != constructor) ++chosen;
  return eliminated(draft, major, goal, [&](std::size_t index, Expr type) {
    if (index != chosen) return term_of(draft, type, -1);
    const Exprs fields = model.binders(type).locals;
    return model.lam(fields, body(fields));
  });
}

Expr through_branch(Draft& draft, Typed site) {
  const Expr major = constructed(draft, *some_family(draft), -1);
  if (!major) return {};
  return selected_by(draft, major, head_of(major).name(), site.type,
                     [&](const Exprs&) { return site.term; });
}

Expr through_field(Draft& draft, Typed site) {
  const Split parts = split_at_same_type(draft, site);
  const Typed other = some_term(draft, -1);
  const bool second = draft.entropy.one_in(2);
  const Expr major = second ? paired(draft, other, parts.value) : paired(draft, parts.value, other);
  return selected_by(draft, major, head_of(major).name(), site.type, [&](const Exprs& fields) {
    return draft.model.substitute(parts.body, parts.variable, fields[second ? 1 : 0]);
  });
}

Expr through_projection(Draft& draft, Typed site) {
  const Typed other = draft.entropy.one_in(2) ? Typed{term_of(draft, site.type, -1), site.type}
                                              : some_term(draft, -1);
  const bool second = draft.entropy.one_in(2);
  const Expr box = second ? paired(draft, other, site) : paired(draft, site, other);
  return draft.terms.proj(head_of(box).name().prefix(), second ? 1 : 0, box);
}

// The major premise is an assumption, so only K or eta can reduce the recursor.
Expr through_stuck_major(Draft& draft, Typed site, FamilyTest test) {
  const Family* family = some_family(draft, test);
  if (family == nullptr) return {};
  const Expr type = draft.model.infer(constructed(draft, *family, -1));
  if (!family->has_k && !never_zero(draft.model.level_of(type))) return {};
  const Expr major = draft.assume(converted(draft, type, draft.entropy.below(3) / 2));
  return selected_by(draft, major, family->constructors.front(), site.type,
                     [&](const Exprs&) { return site.term; });
}

Expr through_k(Draft& draft, Typed site) {
  return through_stuck_major(draft, site, [](const Family& family) { return family.has_k; });
}

Expr through_structure(Draft& draft, Typed site) {
  return through_stuck_major(draft, site, [](const Family& family) { return family.has_eta(); });
}

Expr through_quotient(Draft& draft, Typed site) {
  Model& model = draft.model;
  const Split parts = split_at_same_type(draft, site);
  const Expr major = quotient_of(draft, parts.value);
  const Expr function = model.lam(parts.variable, parts.body);
  if (!model.is_proof(site.term) || draft.entropy.one_in(3)) {
    return lifted(draft, major, function, site.type);
  }
  const Expr motive = model.lam(model.local(model.infer(major)), site.type);
  const Expr head = draft.terms.constant(draft.terms.name("Quot.ind"), head_of(major).levels());
  return draft.terms.app(head, {parts.value.type, major.fn().arg(), motive, function, major});
}

std::optional<Instance> data_structure(Draft& draft, Expr type) {
  std::optional<Instance> instance = draft.model.instance(type);
  if (instance && instance->family->has_eta() && never_zero(draft.model.level_of(*instance))) {
    return instance;
  }
  return std::nullopt;
}

Expr structure_expanded(Draft& draft, Typed site) {
  const std::optional<Instance> instance = data_structure(draft, site.type);
  return instance ? draft.model.rebuilt(site.term, *instance) : Expr();
}

Expr other_unit(Draft& draft, Typed site) {
  const std::optional<Instance> instance = data_structure(draft, site.type);
  if (!instance || draft.model.at(instance->family->constructors.front()).num_fields > 0) return {};
  return neutral_of(draft, site.type, -1);
}

Expr other_proof(Draft& draft, Typed site) {
  return always_zero(draft.model.level_of(site.type)) ? term_of(draft, site.type, 0) : Expr();
}

Expr other_numeral(Draft& draft, Typed site) {
  if (!site.term.is(ExprKind::nat)) return {};
  Model& model = draft.model;
  const mpz_class value = nat_value(site.term);
  const auto literal = [&](const mpz_class& number) { return nat_literal(draft.terms, number); };
  if (draft.entropy.one_in(3)) {
    return draft.terms.app(model.constant("Nat.sub"), {literal(value + 2), literal(2)});
  }
  if (value == 0) return model.constant("Nat.zero");
  if (draft.entropy.one_in(2))
    return draft.terms.app(model.constant("Nat.succ"), literal(value - 1));
  return draft.terms.app(model.constant("Nat.add"), {literal(value - 1), literal(1)});
}

Expr contracted(Draft& draft, Typed site) {
  const Expr next = draft.model.step(site.term);
  return next && draft.entropy.one_in(2) ? draft.model.whnf(next) : next;
}

// Those that fit few sites weigh more.
constexpr Move<Expr, Typed> kConversionMoves[] = {
    {8, contracted},
    {1, through_identity},
    {5, beta_expanded, Feature::beta},
    {4, let_expanded, Feature::lets},
    {1, let_typed, Feature::lets},
    {5, named, Feature::definitions},
    {3, through_branch, Feature::recursors},
    {1, through_field, Feature::recursors},
    {3, through_projection, Feature::projections},
    {3, through_k, Feature::k_reduction},
    {1, through_structure, Feature::structure_eta},
    {2, through_quotient, Feature::quotients},
    {12, function_expanded, Feature::function_eta},
    {16, structure_expanded, Feature::structure_eta},
    {16, other_unit, Feature::unit_eta},
    {16, other_proof, Feature::proof_irrelevance},
    {10, other_numeral, Feature::numerals},
    {8, other_levels, Feature::level_spellings},
    {3, annotated, Feature::metadata},
};

}  // namespace

Expr beta_expanded(Draft& draft, Typed site) {
  const Split parts = split(draft, site);
  Exprs variables{parts.variable};
  Exprs args{parts.value.term};
  const bool wide = draft.entropy.one_in(3) && draft.use(Feature::many_binders);
  for (std::size_t n = wide ? draft.entropy.between(61, 66) : draft.entropy.below(3) / 2; n > 0;
       --n) {
    variables.push_back(draft.model.local(draft.model.constant("Nat")));
    args.push_back(draft.terms.nat(n % 2));
  }
  return draft.terms.app(draft.model.lam(variables, parts.body), args);
}

Expr let_expanded(Draft& draft, Typed site) {
  const Split parts = split(draft, site);
  const Expr body = abstract(draft.terms, parts.body, std::span(&parts.variable, 1));
  return draft.terms.let(draft.model.entry(parts.variable).name, parts.value.type, parts.value.term,
                         body, draft.entropy.one_in(4));
}

Expr function_expanded(Draft& draft, Typed site) {
  const Expr type = draft.model.whnf(site.type);
  if (!type.is(ExprKind::pi)) return {};
  const Expr variable = draft.model.bound_by(type);
  return draft.model.lam(variable, draft.terms.app(site.term, variable));
}

Expr other_levels(Draft& draft, Typed site) {
  const Spine spine = spine_of(site.term);
  if (spine.head.is(ExprKind::sort))
    return draft.terms.sort(equal_level(draft, spine.head.level()));
  if (!spine.head.is(ExprKind::constant) || spine.head.levels().empty()) return {};
  std::vector<Level> levels(spine.head.levels().begin(), spine.head.levels().end());
  Level& chosen = levels[draft.entropy.below(levels.size())];
  chosen = equal_level(draft, chosen);
  return draft.terms.app(draft.model.constant(spine.head.name(), levels), spine.args);
}

Expr annotated(Draft& draft, Typed site) {
  return draft.terms.mdata(site.term);
}

Expr converted(Draft& draft, Expr term, std::size_t count) {
  for (; count > 0; --count) {
    term = changed_inside(draft, term, [&](Expr site) { return converted_at_root(draft, site); });
  }
  return term;
}

Expr converted_at_root(Draft& draft, Expr term) {
  const Expr next = attempt(draft, kConversionMoves, 6, Typed{term, draft.model.infer(term)});
  return next ? next : term;
}

Expr normalised(Draft& draft, Expr term, int depth) {
  if (depth < 0) return term;
  Model& model = draft.model;
  term = model.whnf(term);
  if (term.is(ExprKind::lam)) {
    const Expr variable = model.bound_by(term);
    return model.lam(variable, normalised(draft, model.body_at(term, variable), depth - 1));
  }
  Spine spine = spine_of(term);
  for (Expr& arg : spine.args) arg = normalised(draft, arg, depth - 1);
  return draft.terms.app(spine.head, spine.args);
}

}  // namespace leantwin::fuzz::gen
