// Weak head reduction. Each step is a judgment, so the arguments of each redex are typed again.
#include <algorithm>

#include "spec/search/search.h"

namespace leantwin::spec {

Search::Found Search::reduce(Context context, VExpr term, Reach reach) {
  follow_epoch();
  if (!may_reduce(term, reach)) return std::nullopt;
  return remembered(
      forms(reach), context, term, VExpr::none,
      [&](Context home, VExpr moved, VExpr) { return reduce_repeatedly(home, moved, reach); });
}

Search::Found Search::whnf(Context context, VExpr term) {
  begin_query();
  const Found reduced = exposure(context, term);
  note_obstacle(context, reduced ? reduced->rhs() : term);
  return reduced;
}

VExpr Search::reduct(Context context, VExpr term, Reach reach) {
  const Found reduced = reduce(context, term, reach);
  return reduced ? reduced->rhs() : term;
}

bool Search::may_reduce(VExpr term, Reach reach) {
  const VExpr head = head_of(terms_, term);
  if (terms_.is(head, Kind::lam)) return head != term;
  if (reach == Reach::subject) return may_reduce(term, Reach::full) && !builder_of(term);
  const auto& role = hints_[terms_.symbol(head)].role;
  if (const auto* unfolding = std::get_if<Unfolding>(&role))
    return reach == Reach::full || (reach == Reach::aliases && unfolding->is_abbreviation());
  return std::holds_alternative<Eliminator>(role) ||
         (reach == Reach::full && std::holds_alternative<Theorem>(role));
}

// The steps are joined from the last, so that only the types of neighbours need converting.
Search::Found Search::reduce_repeatedly(Context context, VExpr term, Reach reach) {
  const Rederiving rederiving(*this);
  Table& table = forms(reach);
  Chain chain{term};
  Found rest;
  while (chain.advance(head_step(context, chain, reach)) && may_reduce(chain.term, reach)) {
    env_.budget().hold_entry();
    check_deadline();
    if (unused_entries(context, chain.term, VExpr::none) > 0 ||
        table.find(key_of(context, chain.term)) != Table::kAbsent) {
      rest = reduce(context, chain.term, reach);
      break;
    }
  }
  for (std::size_t i = chain.steps.size(); i-- > 0;) {
    rest = rest ? then(chain.steps[i], *rest) : chain.steps[i];
    if (i > 0) remember(table, key_of(context, rest->lhs()), rest);
  }
  return rest;
}

// `chain` ends in a term that may reduce.
Search::Found Search::head_step(Context context, const Chain& chain, Reach reach) {
  const Spine spine = spine_of(terms_, chain.term);
  if (terms_.is(spine.head, Kind::lam)) return beta(context, chain, spine);
  if (hints_.find<Theorem>(terms_.symbol(spine.head)) != nullptr)
    return apply_to(unfold_theorem(context, spine.head), spine.args);
  if (const Found computed = arithmetic(context, chain.term)) return computed;
  return unfold(context, chain, spine, reach);
}

// The head is a definition or an eliminator. Where it selects a function, as from an instance, that
// is derived once for all the arguments that the function may get.
Search::Found Search::unfold(Context context, const Chain& chain, const Spine& spine, Reach reach) {
  const Symbol name = terms_.symbol(spine.head);
  const auto* eliminator = hints_.find<Eliminator>(name);
  const auto* unfolding = hints_.find<Unfolding>(name);
  const std::size_t taken = eliminator != nullptr ? eliminator->major + 1 : unfolding->arity;
  const bool is_alias =
      eliminator != nullptr ? eliminator->field.has_value() : unfolding->is_abbreviation();
  if (is_alias && taken < spine.args.size() && !is_thorough()) {
    VExpr function = chain.term;
    for (std::size_t i = taken; i < spine.args.size(); ++i) function = terms_.fn(function);
    const Found selected = reduce(context, function, std::min(reach, Reach::aliases));
    if (!selected) return std::nullopt;
    return apply_to(*selected, std::span(spine.args).subspan(taken));
  }
  if (eliminator != nullptr && eliminator->field && reach != Reach::core && !is_thorough() &&
      spine.args.size() == taken && eliminator->major == eliminator->shared)
    return select(context, chain.term, reach);
  if (eliminator != nullptr) return iota(context, spine, *eliminator, reach);
  if (const Found step = unfold_by_cases(context, spine)) return step;
  return delta(context, chain, spine);
}

Arguments Search::typed_arguments(const Judgment& function, std::span<const VExpr> args) {
  Arguments typed(rules_, function);
  for (const VExpr arg : args)
    typed.push(as_argument(infer(function.context(), arg), typed.expected()));
  return typed;
}

Judgment Search::beta(Context context, const Chain& chain, const Spine& spine) {
  if (rules_.assumes_conjectures()) {
    return rules_.subject_reduction(
        chain.steps.empty() ? infer(context, chain.term) : chain.steps.back(), nullptr);
  }
  const std::span args(spine.args);
  if (args.size() == 1 && unused_entries(context, spine.head, VExpr::none) == 0) {
    const VExpr domain = terms_.domain(spine.head);
    return rules_.beta(infer(extend(context, domain), terms_.body(spine.head)),
                       as_argument(infer(context, args[0]), domain));
  }
  const Judgment function = infer(context, spine.head);
  const std::size_t taken = std::min<std::size_t>(function.binders(), args.size());
  return apply_to(rules_.betas(typed_arguments(function, args.first(taken))), args.subspan(taken));
}

Judgment Search::delta(Context context, const Chain& chain, const Spine& spine) {
  const Symbol name = terms_.symbol(spine.head);
  const Unfolding& unfolding = *hints_.find<Unfolding>(name);
  if (hints_[name].obstacle == Obstacle::unrecognised) notes_.unfolded_arithmetic = name;
  const VLevels levels = terms_.levels(spine.head);
  const std::span args(spine.args);
  if (rules_.assumes_conjectures() && !chain.steps.empty()) {
    const Judgment whole = rules_.extra(context, unfolding.whole, levels);
    return rules_.subject_reduction(chain.steps.back(), &whole);
  }
  if (unfolding.arity == 0 || args.size() < unfolding.arity)
    return apply_to(rules_.extra(context, unfolding.whole, levels), args);
  const Judgment applied = rules_.extra(context, unfolding.applied, levels);
  return apply_to(rules_.instance(typed_arguments(applied, args.first(unfolding.arity))),
                  args.subspan(unfolding.arity));
}

Judgment Search::unfold_applied(Context context, EquationId definition) {
  const Rederiving rederiving(*this);
  const VLevels levels = parameters(terms_, env_.equation(definition).uvars);
  const Judgment whole = rules_.extra(context, definition, levels);
  const std::vector<VExpr> args = variables(terms_, terms_.size(context.types()));
  const Judgment unfolded = apply_to(whole, args);
  return then(unfolded, rules_.betas(typed_arguments(infer(context, whole.rhs()), args)));
}

Judgment Search::unfold_theorem(Context context, VExpr theorem) {
  const Symbol name = terms_.symbol(theorem);
  const Context empty = rules_.empty();
  const VLevels generic = parameters(terms_, env_.find(name)->uvars);
  const Judgment statement = infer(empty, terms_.constant(name, generic));
  const Judgment proof = check(empty, host_.proof_of(name), statement.type());
  const Judgment equal = rules_.proof_irrel(proposition_of(statement).value(), statement, proof);
  return rules_.weaken(rules_.inst_levels(equal, terms_.levels(theorem)), context);
}

// An equation repeats the parameters, indices and levels of its constructor, and typing does not
// say that the redex's own are those. So the redex is converted to the pattern by search.
Search::Found Search::iota(Context context, const Spine& spine, const Eliminator& eliminator,
                           Reach reach) {
  if (spine.args.size() <= eliminator.major) return std::nullopt;
  const Spine value =
      spine_of(terms_, as_constructor(context, spine.args[eliminator.major], eliminator, reach));
  const Rewrite* rewrite = eliminator.rewrite_for(terms_.symbol(value.head), value.args.size());
  if (rewrite == nullptr) return std::nullopt;

  const std::span args(spine.args);
  // The fields were typed with the constructor's own parameters, which a projection can take.
  const bool is_own = eliminator.field.has_value();
  const std::span shared = is_own ? std::span(value.args) : args;
  std::vector<VExpr> values(shared.begin(), shared.begin() + eliminator.shared);
  values.insert(values.end(), value.args.begin() + rewrite->num_params, value.args.end());
  const Judgment equation =
      rules_.extra(context, rewrite->equation, terms_.levels(is_own ? value.head : spine.head));
  const Judgment step = rules_.instance(typed_arguments(equation, values));
  const VExpr redex = apply(terms_, spine.head, args.first(eliminator.major + 1));
  return apply_to(from_redex(redex, step), args.subspan(eliminator.major + 1));
}

// The same step, from a term whose arguments convert to those of its left side.
Judgment Search::from_redex(VExpr redex, const Judgment& step) {
  if (redex == step.lhs()) return step;
  const Context context = step.context();
  const Setting eagerness(is_eager_, true);  // as the major premise was evaluated
  const Found link = congruence(context, redex, step.lhs());
  if (!link) fail({{}, "t-extra", "the redex is the pattern", {}, context.types(), redex});
  return then(*link, step);
}

// The major of a projection is never expanded: that would make new projections for ever.
VExpr Search::as_constructor(Context context, VExpr major, const Eliminator& eliminator,
                             Reach reach) {
  const auto is_built = [&](VExpr term) {
    return hints_.find<Introduction>(head_symbol(term)) != nullptr;
  };
  if (is_built(major)) return major;
  if (eliminator.field) return reduct(context, major, reach == Reach::core ? reach : Reach::full);

  const auto* structure = hints_.find<Structure>(eliminator.subject);
  const Expansion expansion = structure == nullptr ? Expansion::none : structure->expansion;
  if (expansion == Expansion::irrelevance) {
    const VExpr built = constructor_form(context, major);
    const bool fits =
        built != VExpr::none && cast(infer(context, built), infer(context, major).type());
    return fits ? built : reduct(context, major, Reach::core);
  }
  const VExpr value = normal(context, major);
  if (terms_.is_numeral(value)) return rules_.unfold_numeral(context, value).rhs();
  if (expansion == Expansion::none || is_built(value)) return value;
  const VExpr built = constructor_form(context, value);
  return built == VExpr::none ? value : built;
}

}  // namespace leantwin::spec
