// Conversion. An equation comes back at whichever type the search found for its left side.
#include <limits>

#include "spec/search/search.h"

namespace leantwin::spec {

Search::Found Search::defeq(Context context, VExpr left, VExpr right) {
  begin_query();
  const Rederiving rederiving(*this);
  if (left == right) return infer(context, left);
  const Found equal =
      remembered(equalities_, context, left, right,
                 [this](Context home, VExpr a, VExpr b) { return compare(home, a, b); });
  return !equal && unrolls_ && rederiving_ == 1 ? compare_unrolled(context, left, right) : equal;
}

Search::Found Search::compare(Context context, VExpr left, VExpr right) {
  if (!terms_.is(left, Kind::sort) && !terms_.is(left, Kind::forall)) {
    const Judgment typed = infer(context, left);
    if (const Found proposition = proposition_of(typed))
      return compare_proofs(*proposition, typed, right);
  }
  Chain from{left};
  Chain to{right};
  if (!meet(context, from, to)) return std::nullopt;
  Found rest;
  for (const Judgment& step : to.steps)
    rest = rest ? then(rules_.symm(step), *rest) : rules_.symm(step);
  for (std::size_t i = from.steps.size(); i-- > 0;)
    rest = rest ? then(from.steps[i], *rest) : from.steps[i];
  return rest;
}

Search::Found Search::compare_proofs(const Judgment& proposition, const Judgment& left,
                                     VExpr right) {
  const Found other = cast(infer(left.context(), right), left.type());
  if (!other) return std::nullopt;
  const bool is_opaque = hints_[head_symbol(left.type())].obstacle == Obstacle::opaque_proofs;
  return rules_.proof_irrel(proposition, left, *other).marked(is_opaque ? kOpaqueProofs : Marks{});
}

// Extends both chains until they end in one term, unfolding as little as it can.
bool Search::meet(Context context, Chain& left, Chain& right) {
  for (bool is_first = true;; is_first = false) {
    for (Chain* side : {&left, &right})
      if (!side->is_normal) side->advance(reduce(context, side->term, Reach::core));
    if (left.term == right.term) return true;
    if (!is_first && (unused_entries(context, left.term, right.term) > 0 ||
                      equalities_.find(key_of(context, left.term, right.term)) != Table::kAbsent))
      return left.advance(defeq(context, left.term, right.term));

    const std::uint64_t left_urgency = urgency(left);
    const std::uint64_t right_urgency = urgency(right);
    if (left_urgency == right_urgency && left_urgency != 0 &&
        left.advance(congruence(context, left.term, right.term, Effort::shallow)))
      return true;
    const bool has_computed = left.advance(arithmetic(context, left.term)) ||
                              right.advance(arithmetic(context, right.term));
    notes_.doubts = {};  // unfolding settles what those attempts left open
    if (has_computed) continue;
    if (left_urgency == 0 || right_urgency == 0) break;
    env_.budget().hold_entry();
    if (left_urgency >= right_urgency)
      left.is_normal = !left.advance(head_step(context, left, Reach::full));
    if (right_urgency >= left_urgency)
      right.is_normal = !right.advance(head_step(context, right, Reach::full));
  }
  for (Chain* side : {&left, &right})
    if (urgency(*side) != 0) side->advance(reduce(context, side->term, Reach::full));
  return left.term == right.term || left.advance(compare_normal(context, left.term, right.term));
}

// Zero for a side that cannot be unfolded. A projection mostly selects from an instance, and goes
// first.
std::uint64_t Search::urgency(const Chain& side) const {
  if (side.is_normal) return 0;
  const Symbol name = head_symbol(side.term);
  if (const auto* unfolding = hints_.find<Unfolding>(name)) return unfolding->height + 1ULL;
  const auto* eliminator = hints_.find<Eliminator>(name);
  return eliminator != nullptr && eliminator->field ? std::numeric_limits<std::uint64_t>::max() : 0;
}

Search::Found Search::compare_normal(Context context, VExpr left, VExpr right) {
  const Kind kind = terms_.kind(left);
  if (kind == terms_.kind(right) && (kind == Kind::lam || kind == Kind::forall))
    return compare_binders(context, left, right);
  if (terms_.is_numeral(left) && terms_.is_numeral(right)) return std::nullopt;
  if (!is_singleton_field(context, left) || !is_singleton_field(context, right))
    if (const Found equal = congruence(context, left, right)) return equal;
  if (const Found equal = compare_by_eta(context, left, right)) return equal;
  return compare_unstuck(context, left, right);
}

Search::Found Search::compare_binders(Context context, VExpr left, VExpr right) {
  const Found domains = defeq(context, terms_.domain(left), terms_.domain(right));
  if (!domains) return std::nullopt;
  const Judgment domain = sorted(*domains);
  const Found bodies = defeq(rules_.extend(domain), terms_.body(left), terms_.body(right));
  if (!bodies) return std::nullopt;
  return terms_.is(left, Kind::lam) ? rules_.lam(domain, *bodies)
                                    : product(domain, sorted(*bodies));
}

Search::Found Search::compare_heads(Context context, VExpr left, VExpr right) {
  if (left == right) return infer(context, left);
  if (terms_.is(left, Kind::sort) && terms_.is(right, Kind::sort)) {
    if (!env_.order().equal(terms_.level(left), terms_.level(right))) return std::nullopt;
    return rules_.sort(context, terms_.level(left), terms_.level(right));
  }
  const Symbol name = terms_.symbol(left);
  if (name < Symbol::first_free || name != terms_.symbol(right) ||
      !env_.order().equal(terms_.levels(left), terms_.levels(right)))
    return std::nullopt;
  return rules_.constant(context, name, terms_.levels(left), terms_.levels(right));
}

// t-app on two applications of one head, argument by argument.
Search::Found Search::congruence(Context context, VExpr left, VExpr right, Effort effort) {
  const Budget::Frame frame(env_.budget());
  const Spine from = spine_of(terms_, left);
  const Spine to = spine_of(terms_, right);
  if (from.args.size() != to.args.size()) return std::nullopt;
  Found function = compare_heads(context, from.head, to.head);
  const auto* projection =
      effort == Effort::shallow ? hints_.find<Eliminator>(terms_.symbol(from.head)) : nullptr;
  for (std::size_t i = 0; function && i < from.args.size();) {
    Arguments typed(rules_, as_function(*function));
    for (; i < from.args.size() && typed.expected() != VExpr::none; ++i) {
      const bool is_subject = projection != nullptr && i == projection->major;
      const Found equal = is_subject && from.args[i] != to.args[i]
                              ? congruence(context, from.args[i], to.args[i], effort)
                              : defeq(context, from.args[i], to.args[i]);
      if (!equal) return std::nullopt;
      typed.push(as_argument(*equal, typed.expected()));
    }
    function = rules_.apps(typed);
  }
  return function;
}

Difference Search::difference(Context context, VExpr expected, VExpr found) {
  const Rederiving rederiving(*this);
  const Budget::Frame frame(env_.budget());
  const Spine wanted = spine_of(terms_, normal(context, expected));
  const Spine given = spine_of(terms_, normal(context, found));
  const Kind kind = terms_.kind(wanted.head);
  if (kind == terms_.kind(given.head) && (kind == Kind::lam || kind == Kind::forall)) {
    const VExpr domain = terms_.domain(wanted.head);
    if (!defeq(context, terms_.domain(given.head), domain))
      return difference(context, domain, terms_.domain(given.head));
    return difference(extend(context, domain), terms_.body(wanted.head), terms_.body(given.head));
  }
  if (wanted.args.size() == given.args.size() && compare_heads(context, given.head, wanted.head)) {
    for (std::size_t i = 0; i < wanted.args.size(); ++i)
      if (!defeq(context, given.args[i], wanted.args[i]))
        return difference(context, wanted.args[i], given.args[i]);
  }
  return {context.types(), expected, found};
}

}  // namespace leantwin::spec
