#include "fuzz/generators/syntax/spellings.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

Expr base_type(Draft& draft, int /*depth*/) {
  return draft.model.constant(draft.entropy.one_in(3) ? "Bool" : "Nat");
}

Expr sort_type(Draft& draft, int /*depth*/) {
  return draft.terms.sort(some_level(draft));
}

Expr type_of_variable(Draft& draft, int /*depth*/) {
  const Exprs& locals = draft.entropy.one_in(2) ? draft.hypotheses : draft.scope;
  if (locals.empty()) return {};
  const Expr local = draft.entropy.pick(locals);
  const Expr type = draft.model.entry(local).type;
  return type.is(ExprKind::sort) ? local : type;
}

Expr computed_type(Draft& draft, int depth) {
  return term_of(draft, sort_type(draft, depth), depth - 1);
}

Expr inductive_type(Draft& draft, int depth) {
  if (depth < 0) return {};
  return some_instance(draft, *some_family(draft), depth - 1);
}

Expr function_type(Draft& draft, int depth) {
  if (depth < 0) return {};
  Scope scope(draft);
  const Expr variable = scope.bind(some_type(draft, depth - 1));
  return draft.model.pi(variable, some_type(draft, depth - 1));
}

Expr quotient_type(Draft& draft, int depth) {
  if (depth < 0) return {};
  return draft.model.infer(quotient_of(draft, some_term(draft, -1)));
}

Expr string_type(Draft& draft, int /*depth*/) {
  return draft.model.constant("String");
}

constexpr Move<Expr, int> kTypeMoves[] = {
    {8, base_type},
    {3, sort_type},
    {5, type_of_variable},
    {3, computed_type},
    {8, inductive_type},
    {5, function_type},
    {2, quotient_type, Feature::quotients},
    {1, string_type, Feature::strings},
};

Expr any_type_in(Draft& draft, Level level, int depth) {
  const Expr type = some_type(draft, depth);
  return draft.model.same_level(draft.model.level_of(type), level) ? type : Expr();
}

Expr sort_in(Draft& draft, Level level, int /*depth*/) {
  if (level.kind() != LevelKind::succ) return {};
  return draft.terms.sort(spelled(draft, level.pred()));
}

Expr simple_type_in(Draft& draft, Level level, int depth) {
  if (level == draft.one()) return base_type(draft, depth);
  if (level != Level()) return draft.model.constant("PUnit", {level});
  if (draft.entropy.one_in(3)) return draft.model.constant("True");
  const Typed left = some_term(draft, depth - 1);
  return equation(draft, left.type, left.term, term_of(draft, left.type, depth - 1));
}

Expr function_type_in(Draft& draft, Level level, int depth) {
  const Expr domain = some_type(draft, depth - 1);
  if (level != Level()) {
    const Level own = draft.model.level_of(domain);
    if (!is_plain(own) || !is_plain(level) || !level_leq(own, level)) return {};
    if (!never_zero(level) && own != level) return {};
  }
  Scope scope(draft);
  const Expr variable = scope.bind(domain);
  return draft.model.pi(variable, term_of(draft, draft.terms.sort(level), depth - 1));
}

constexpr Move<Expr, Level, int> kSortMoves[] = {
    {2, any_type_in}, {2, sort_in}, {3, simple_type_in}, {2, function_type_in}};

}  // namespace

Level some_level(Draft& draft) {
  Entropy& entropy = draft.entropy;
  if (draft.level_params.empty() || entropy.percent(40)) {
    return spelled(draft, level_number(draft.terms, entropy.pick<std::size_t>({0, 0, 1, 1, 1, 2})));
  }
  const Level level = random_level(draft.terms, entropy, draft.level_params, entropy.one_in(3));
  if (is_plain(level) || draft.use(Feature::level_laws)) return level;
  return draft.terms.succ(draft.terms.param(draft.level_params.front()));
}

Level spelled(Draft& draft, Level level) {
  const bool respell = draft.entropy.one_in(3) && draft.use(Feature::level_spellings);
  return respell ? equal_level(draft, level) : level;
}

Level equal_level(Draft& draft, Level level) {
  const Level other = respelled(draft.terms, draft.entropy, level, draft.level_params);
  if ((is_plain(level) && is_plain(other)) || draft.use(Feature::level_laws)) return other;
  return level;
}

Level near_level(Draft& draft, Level level) {
  Level best = draft.terms.succ(level);
  std::size_t most = 0;
  for (std::size_t tries = draft.entropy.between(1, 6); tries > 0; --tries) {
    const Level other = nudged(draft.terms, draft.entropy, level, draft.level_params);
    const std::size_t agreements = small_agreements(level, other);
    if (agreements >= most && !level_equiv(level, other)) {
      best = other;
      most = agreements;
    }
  }
  return best;
}

Expr at_some_levels(Draft& draft, Name constant) {
  std::vector<Level> levels(draft.model.at(constant).signature.level_params.size());
  for (Level& level : levels) level = some_level(draft);
  return draft.model.constant(constant, levels);
}

const Family* some_family(Draft& draft, FamilyTest test) {
  const auto search = [&](const std::vector<const Family*>& families) -> const Family* {
    std::vector<const Family*> fit = families;
    if (test != nullptr) std::erase_if(fit, [&](const Family* each) { return !test(*each); });
    return fit.empty() ? nullptr : draft.entropy.pick(fit);
  };
  const Family* own = draft.entropy.percent(75) ? search(draft.own.families) : nullptr;
  const Family* found = own != nullptr ? own : search(draft.prelude.vocabulary.families);
  if (found == nullptr && test == nullptr) throw Abandon{};
  return found;
}

Expr some_instance(Draft& draft, const Family& family, int depth) {
  return saturated(draft, at_some_levels(draft, family.signature.name), depth);
}

Expr some_type(Draft& draft, int depth) {
  const Expr type = depth < -1 ? Expr() : attempt(draft, kTypeMoves, 3, depth);
  return type ? type : base_type(draft, depth);
}

Expr some_data_type(Draft& draft, int depth) {
  const Expr type = some_type(draft, depth);
  return always_zero(draft.model.level_of(type)) ? base_type(draft, depth) : type;
}

Expr type_in(Draft& draft, Level level, int depth) {
  const Level plain = simplified(draft.terms, level);
  Expr type;
  if (depth >= 0) {
    type = attempt(draft, kSortMoves, 2, plain, depth);
  } else if (plain == draft.one() && draft.entropy.percent(70)) {
    type = base_type(draft, depth);
  }
  return type ? type : draft.assume(draft.terms.sort(level));
}

Expr equation(Draft& draft, Expr type, Expr left, Expr right) {
  const Expr head = draft.model.constant("Eq", {draft.model.level_of(type)});
  return draft.terms.app(head, {type, left, right});
}

}  // namespace leantwin::fuzz::gen
