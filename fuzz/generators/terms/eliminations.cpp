#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

// Where data is computed from a proof, exchanging that proof for another can stop the computation:
// conversion is not transitive (D02). A valid case does only one of the two.
bool may_compute_on(Draft& draft, Level level) {
  return never_zero(level) || !draft.enabled.contains(Feature::proof_irrelevance);
}

bool may_eliminate_large(Draft& draft, const Family& family, Level level) {
  if (!family.eliminates_large) return false;
  return family.has_k || family.constructors.empty() || may_compute_on(draft, level) ||
         (family.has_eta() && draft.use(Feature::extended_eta));
}

Expr constant_motive(Model& model, Expr motive_type, Expr goal) {
  return motive_type.is(ExprKind::pi) ? model.lam(model.telescope(motive_type).locals, goal) : goal;
}

}  // namespace

Expr eliminated(Draft& draft, Expr major, Expr goal, const MinorMaker& minor) {
  Model& model = draft.model;
  const std::optional<Instance> instance = model.instance(model.infer(major));
  if (!instance) return {};
  const Family& family = *instance->family;
  const Level level = goal ? model.level_of(goal) : some_level(draft);
  const bool large =
      !always_zero(level) && may_eliminate_large(draft, family, model.level_of(*instance));
  if (goal && !large && !always_zero(level)) return {};

  std::vector<Level> levels(instance->levels.begin(), instance->levels.end());
  if (family.eliminates_large) levels.insert(levels.begin(), large ? level : Level());
  const Name name = draft.terms.name(family.signature.name, "rec");
  const Recursor* recursor = model.at(name).recursor;
  if (recursor == nullptr) return {};
  Expr term = draft.terms.app(model.constant(name, levels), instance->params());
  Expr type = model.infer(term);
  for (std::size_t i = 0; i < recursor->num_motives + recursor->num_minors; ++i) {
    const Expr arg = i >= recursor->num_motives ? minor(i - recursor->num_motives, type.domain())
                     : goal                     ? constant_motive(model, type.domain(), goal)
                                                : term_of(draft, type.domain(), 0);
    term = draft.terms.app(term, arg);
    type = model.body_at(type, arg);
  }
  return draft.terms.app(draft.terms.app(term, instance->indices()), major);
}

Expr eliminated(Draft& draft, Expr major, Expr goal, int depth) {
  return eliminated(draft, major, goal,
                    [&](std::size_t, Expr type) { return term_of(draft, type, depth); });
}

Expr recursor_call(Draft& draft, const Family& family, int depth) {
  Model& model = draft.model;
  const Recursor* main = model.at(draft.terms.name(family.signature.name, "rec")).recursor;
  if (main == nullptr) throw Abandon{};
  const std::size_t nested = draft.entropy.below(main->num_motives - family.mutual.size() + 1);
  const Name name = nested == 0
                        ? main->signature.name
                        : draft.terms.name(family.mutual.front(), "rec_" + std::to_string(nested));
  std::vector<Level> levels(main->signature.level_params.size());
  for (Level& level : levels) level = some_level(draft);
  if (family.eliminates_large && !may_eliminate_large(draft, family, family.level))
    levels[0] = Level();

  Expr term = model.constant(name, levels);
  Expr type = model.infer(term);
  for (; type.is(ExprKind::pi); type = model.body_at(type, term.arg())) {
    const bool is_major = !type.body().is(ExprKind::pi);
    term = draft.terms.app(term, term_of(draft, type.domain(), is_major ? depth : -1));
  }
  return term;
}

Expr projected(Draft& draft, Expr subject) {
  Model& model = draft.model;
  const std::optional<Instance> instance = model.instance(model.infer(subject));
  if (!instance || instance->family->constructors.size() != 1) return {};
  const std::size_t count = model.at(instance->family->constructors.front()).num_fields;
  if (count == 0) return {};
  const auto field = static_cast<std::uint32_t>(draft.entropy.below(count));
  if (!model.may_project(subject, field)) return {};
  if (const Level level = model.level_of(*instance); !never_zero(level) && !always_zero(level)) {
    if (!draft.use(Feature::sometimes_prop)) return {};
    draft.doubt();  // an instance of this term at the level zero may be ill typed (D07)
  }
  return draft.terms.proj(instance->family->signature.name, field, subject);
}

Expr lifted(Draft& draft, Expr major, Expr function, Expr goal) {
  Model& model = draft.model;
  const Spine type = spine_of(model.whnf(model.infer(major)));
  if (!type.head.is(ExprKind::constant) || !type.head.name().is("Quot") ||
      type.head.levels().empty() || !may_compute_on(draft, type.head.levels()[0])) {
    return {};
  }
  const Expr head = model.constant("Quot.lift", {type.head.levels()[0], model.level_of(goal)});
  const Expr partial = draft.terms.app(draft.terms.app(head, type.args), {goal, function});
  return draft.terms.app(partial, {draft.assume(model.infer(partial).domain()), major});
}

Expr quotient_of(Draft& draft, Typed element) {
  Model& model = draft.model;
  const Level level = model.level_of(element.type);
  const Expr relation =
      draft.entropy.one_in(2)
          ? draft.terms.app(model.constant("Eq", {level}), element.type)
          : term_of(draft, model.arrow(element.type, model.arrow(element.type, draft.prop())), -1);
  return draft.terms.app(model.constant("Quot.mk", {level}),
                         {element.type, relation, element.term});
}

}  // namespace leantwin::fuzz::gen
