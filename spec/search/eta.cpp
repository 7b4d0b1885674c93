// What is left to try on two weak head normal forms whose heads or arguments differ: write one as
// a function, a successor or a constructor applied to projections.
#include "spec/search/search.h"

namespace leantwin::spec {

// To compare the subjects of two such projections would expand them again, for ever.
bool Search::is_singleton_field(Context context, VExpr term) {
  const auto* eliminator = hints_.find<Eliminator>(head_symbol(term));
  return eliminator != nullptr && eliminator->field &&
         is_singleton(context, exposed_type(context, term));
}

Search::Found Search::compare_by_eta(Context context, VExpr left, VExpr right) {
  const auto is_introduction = [&](VExpr term) {
    return terms_.is(term, Kind::lam) || hints_.find<Introduction>(head_symbol(term)) != nullptr;
  };
  const auto flipped = [&](const Found& equal) {
    return equal ? Found(rules_.symm(*equal)) : std::nullopt;
  };
  if (terms_.is(left, Kind::lam)) return flipped(compare_expanded(expand(context, right), left));
  if (terms_.is(right, Kind::lam)) return compare_expanded(expand(context, left), right);
  if (is_introduction(left) && is_introduction(right)) return std::nullopt;
  if (is_introduction(left)) return flipped(compare_expanded(expand(context, right), left));
  if (is_introduction(right)) return compare_expanded(expand(context, left), right);

  const VExpr type = exposed_type(context, left);
  if (is_singleton(context, type)) {
    const Found equal = compare_expanded(expand(context, left), right);
    const auto* structure = hints_.find<Structure>(head_symbol(type));
    const bool is_deep = structure == nullptr || !structure->projections.empty();
    return equal && is_deep ? equal->marked(kDeepUnitEta) : equal;
  }
  const auto lacks_major = [&](VExpr term) {
    const auto* eliminator = hints_.find<Eliminator>(head_symbol(term));
    return eliminator != nullptr && spine_of(terms_, term).args.size() <= eliminator->major;
  };
  if (!lacks_major(left) && !lacks_major(right)) return std::nullopt;
  const Found equal = compare_expanded(expand(context, left), right);
  return equal ? equal->marked(kRecursorEta) : equal;
}

Search::Found Search::compare_expanded(const Found& expansion, VExpr right) {
  if (!expansion) return std::nullopt;
  if (expansion->rhs() == right) return expansion;
  const Budget::Frame frame(env_.budget());
  const Found rest = compare_normal(expansion->context(), expansion->rhs(), right);
  return rest ? Found(then(*expansion, *rest)) : std::nullopt;
}

// term ≡ an introduction form, by the eta rule of its type.
Search::Found Search::expand(Context context, VExpr term) {
  if (terms_.is_numeral(term)) return rules_.unfold_numeral(context, term);
  const Judgment typed = infer(context, term);
  Spine type = spine_of(terms_, exposed_type(context, term));
  if (terms_.is(type.head, Kind::forall)) return rules_.symm(rules_.eta(as_function(typed)));
  const auto* structure = hints_.find<Structure>(terms_.symbol(type.head));
  if (structure == nullptr || structure->expansion != Expansion::eta) return std::nullopt;
  type.args.push_back(term);
  const Judgment equation = rules_.extra(context, structure->eta, terms_.levels(type.head));
  return rules_.symm(rules_.instance(typed_arguments(equation, type.args)));
}

// The constructor of the type of `term`, applied to its projections; or none.
VExpr Search::constructor_form(Context context, VExpr term) {
  const Spine type = spine_of(terms_, exposed_type(context, term));
  const auto* structure = hints_.find<Structure>(terms_.symbol(type.head));
  if (structure == nullptr || structure->expansion == Expansion::none) return VExpr::none;
  const auto at_params = [&](Symbol name) {
    return apply(terms_, terms_.constant(name, terms_.levels(type.head)),
                 std::span(type.args).first(structure->num_params));
  };
  VExpr built = at_params(structure->constructor);
  for (const Symbol projection : structure->projections)
    built = terms_.app(built, terms_.app(at_params(projection), term));
  return built;
}

// Whether eta and proof irrelevance make all terms of a type, in weak head normal form, equal.
bool Search::is_singleton(Context context, VExpr type) {
  const Budget::Frame frame(env_.budget());
  env_.budget().spend();
  if (terms_.is(type, Kind::forall)) {
    const Context inner = extend(context, terms_.domain(type));
    return is_singleton(inner, normal(inner, terms_.body(type)));
  }
  const auto* structure = hints_.find<Structure>(head_symbol(type));
  if (structure == nullptr || structure->expansion != Expansion::eta) {
    note_obstacle(context, type);
    return false;
  }
  const Spine spine = spine_of(terms_, type);
  const VExpr constructor = terms_.constant(structure->constructor, terms_.levels(spine.head));
  VExpr rest = infer(context, apply(terms_, constructor, spine.args)).type();
  for (; terms_.is(rest, Kind::forall); rest = terms_.body(rest)) {
    const Judgment field = infer_sort(context, terms_.domain(rest));
    if (!env_.order().always_zero(terms_.level(field.type())) &&
        !is_singleton(context, normal(context, field.lhs())))
      return false;
    context = rules_.extend(field);
  }
  return true;
}

}  // namespace leantwin::spec
