#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/syntax/spellings.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

Level level_to_compare(Draft& draft, int depth) {
  for (int tries = 0; tries < 8; ++tries) {
    const Level level = random_level(draft.terms, draft.entropy, draft.level_params, depth);
    if (is_plain(level) || draft.use(Feature::level_laws)) return level;
  }
  return some_level(draft);
}

// By the laws of the speller, and by blind changes that happen to keep the meaning.
Level rewritten_level(Draft& draft, Level level) {
  for (std::size_t steps = draft.entropy.below(4); steps > 0; --steps) {
    const Level other = nudged(draft.terms, draft.entropy, level, draft.level_params);
    const bool keeps = level_equiv(level, other) && draft.use(Feature::level_laws);
    level = keeps ? other : equal_level(draft, level);
  }
  return level;
}

// A type that the checker must find to be in `Sort level`, with Pis for each `imax`.
Expr type_spelling(Draft& draft, Level level) {
  if (level.kind() == LevelKind::succ && draft.entropy.one_in(2))
    return draft.terms.sort(level.pred());
  if (level.kind() != LevelKind::imax) return draft.assume(draft.terms.sort(level));
  const Expr domain = type_spelling(draft, level.lhs());
  return draft.model.arrow(domain, type_spelling(draft, level.rhs()));
}

// A term that depends on the level, though its type does not.
Typed level_witness(Draft& draft, Name param) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const Level level = terms.param(param);
  switch (draft.entropy.below(3)) {
    case 0:
      return {model.arrow(terms.sort(level), model.constant("False")), draft.prop()};
    case 1:
      return {terms.app(model.constant("Nonempty", {level}), model.constant("PUnit", {level})),
              draft.prop()};
    default: {
      const Name name = draft.fresh_name("a");
      const Expr nat = model.constant("Nat");
      draft.emit({DefinitionKind::axiom, {name, {param, terms.name("z_1")}, nat}});
      const Level other = some_level(draft);
      const Level levels[] = {level, other};
      const Level exchanged[] = {other, level};
      return {model.constant(name, draft.entropy.one_in(2) ? levels : exchanged), nat};
    }
  }
}

Pair at_two_levels(Draft& draft, Typed term, Name param, Level left, Level right) {
  const auto at = [&](Level level) {
    return instantiate_levels(draft.terms, term.term, std::span(&param, 1), std::span(&level, 1));
  };
  return {at(left), at(right), term.type};
}

}  // namespace

void level_comparison(Draft& draft) {
  TermStore& terms = draft.terms;
  const Level common = level_to_compare(draft, static_cast<int>(draft.entropy.between(1, 3)));
  Level left = rewritten_level(draft, common);
  Level right =
      draft.strike(Fault::level_mismatch, Validity::invalid) ? near_level(draft, common) : common;
  right = rewritten_level(draft, right);
  if (draft.entropy.one_in(100)) {
    // Offsets at the edge of a byte. A near miss may differ by just that much.
    const std::size_t offset = draft.entropy.between(254, 256);
    const bool wraps = draft.result.fault == Fault::level_mismatch && draft.entropy.one_in(2);
    if (wraps) right = left;
    for (std::size_t i = 0; i < offset; ++i) left = terms.succ(left);
    for (std::size_t i = 0; i < offset && !wraps; ++i) right = terms.succ(right);
  }
  if (draft.entropy.one_in(2)) std::swap(left, right);
  draft.need(Feature::level_spellings);
  switch (draft.entropy.below(3)) {
    case 0:
      return pose_types(draft, terms.sort(left), terms.sort(right));
    case 1:
      return draft.conclude({type_spelling(draft, left), terms.sort(right)});
    default: {
      const Name param = terms.name("z");
      return pose_intact(draft,
                         at_two_levels(draft, level_witness(draft, param), param, left, right));
    }
  }
}

// One definition at two levels, or at one and unfolded at the other.
void level_instances(Draft& draft) {
  Model& model = draft.model;
  const Name param = draft.terms.name("z");
  const Typed witness = level_witness(draft, param);
  const std::size_t earlier = draft.result.declarations.size();
  const Pair body =
      in_context(draft, {witness.term, witness.term, witness.type}, draft.entropy.between(1, 2));
  const Exprs locals = model.locals_in(Exprs{body.left, body.type});
  std::vector<Name> params = draft.level_params;
  params.insert(
      params.begin() + static_cast<std::ptrdiff_t>(draft.entropy.below(params.size() + 1)), param);
  // A dependent context may have put the level into a type, or into an axiom that it needed.
  const Expr type = model.pi(locals, body.type);
  const auto forbid_level_in = [&](Expr term) {
    const Pair instances = at_two_levels(draft, {term}, param, Level(), draft.one());
    if (!alpha_equal(instances.left, instances.right)) throw Abandon{};
  };
  forbid_level_in(type);
  for (const Declaration& added : std::span(draft.result.declarations).subspan(earlier)) {
    for (const Expr term : stated_terms(added)) forbid_level_in(term);
  }
  const Name name = draft.fresh_name("d");
  draft.emit({.signature = {name, params, type}, .value = model.lam(locals, body.left)});

  const Expr use = draft.terms.app(draft.terms.constant(name, draft.terms.params(params)), locals);
  const Level left = some_level(draft);
  const Level right =
      draft.strike(Fault::level_instance) ? near_level(draft, left) : equal_level(draft, left);
  Pair pair = at_two_levels(draft, {use, body.type}, param, left, right);
  draft.hypotheses = locals;
  if (draft.entropy.one_in(3)) pair.right = model.whnf(pair.right);
  pose(draft, pair);
}

}  // namespace leantwin::fuzz::gen
