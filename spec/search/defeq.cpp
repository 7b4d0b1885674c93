// Conversion. An equation comes back at whichever type the search found for its left side.
#include <limits>

#include "spec/search/search.h"

namespace leantwin::spec {
namespace {

// For comparing arguments that Lean would not compare.
constexpr std::uint64_t kArgumentSteps = 20'000;
constexpr std::uint64_t kClosedArgumentSteps = 1'000;
// For comparing the types of two proofs as they stand.
constexpr std::uint64_t kProofTypeSteps = 2'000;

}  // namespace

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
  return converge(context, left, right, Goal::equal_terms);
}

Search::Found Search::converge(Context context, VExpr left, VExpr right, Goal goal) {
  Chain from{left};
  Chain to{right};
  if (!meet(context, from, to, goal)) return std::nullopt;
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
  return other ? Found(irrelevance(proposition, left, *other)) : std::nullopt;
}

Judgment Search::irrelevance(const Judgment& proposition, const Judgment& left,
                             const Judgment& right) {
  const bool is_opaque = hints_[head_symbol(left.type())].obstacle == Obstacle::opaque_proofs;
  return rules_.proof_irrel(proposition, left, right).marked(is_opaque ? kOpaqueProofs : Marks{});
}

// Extends both chains until they end in one term, unfolding as little as it can.
bool Search::meet(Context context, Chain& left, Chain& right, Goal goal) {
  const bool wants_all = goal == Goal::equal_terms;
  for (bool is_first = true;; is_first = false) {
    check_deadline();
    if (left.term == right.term) return true;
    for (Chain* side : {&left, &right})
      if (!side->is_normal) side->advance(reduce(context, side->term, Reach::core));
    if (left.term == right.term) return true;
    if (wants_all && !is_first &&
        (unused_entries(context, left.term, right.term) > 0 ||
         equalities_.find(key_of(context, left.term, right.term)) != Table::kAbsent))
      return left.advance(defeq(context, left.term, right.term));

    const std::uint64_t left_urgency = urgency(left);
    const std::uint64_t right_urgency = urgency(right);
    if (left_urgency == right_urgency && left_urgency != 0 &&
        left.advance(compare_arguments(context, left.term, right.term)))
      return true;
    const bool has_computed = left.advance(lazy_arithmetic(context, left.term)) ||
                              right.advance(lazy_arithmetic(context, right.term));
    notes_.doubts = {};  // unfolding settles what those attempts left open
    if (has_computed) continue;
    if (left_urgency == 0 && right_urgency == 0) break;
    if (!wants_all && (left_urgency == 0 || right_urgency == 0)) return false;
    env_.budget().hold_entry();
    if (left_urgency == 0 || right_urgency == 0) {
      // The side that is normal can be met only in a normal form. A number goes there step by
      // step, as to reduce it would evaluate its operands.
      Chain& side = left_urgency == 0 ? right : left;
      if (is_eager_ || is_thorough() || (terms_.loose_range(side.term) == 0 && !is_impatient_) ||
          !is_number(context, side.term)) {
        side.advance(reduce(context, side.term, Reach::full));
        break;
      }
    }
    if (left_urgency >= right_urgency) unfold_once(context, left);
    if (right_urgency >= left_urgency) unfold_once(context, right);
  }
  if (left.term == right.term) return true;
  return wants_all && left.advance(compare_normal(context, left.term, right.term));
}

// Congruence, before a head that both sides have is unfolded. Lean goes to any length for that
// under a definition, and for the subjects of a projection, but does not try under an abbreviation.
Search::Found Search::compare_arguments(Context context, VExpr left, VExpr right) {
  const Symbol name = head_symbol(left);
  if (name != head_symbol(right)) return std::nullopt;
  const auto* projection = hints_.find<Eliminator>(name);
  const Goal goal = projection != nullptr ? Goal::equal_subjects : Goal::equal_terms;
  const bool is_as_lean = projection != nullptr
                              ? spine_of(terms_, left).args.size() == projection->major + 1
                              : !hints_.find<Unfolding>(name)->is_abbreviation();
  if (differ_in_closed_argument(context, left, right)) return std::nullopt;
  Found equal;
  const auto attempt = [&] { equal = congruence(context, left, right, goal); };
  if (is_as_lean) {
    insist(attempt);
  } else {
    glance(kArgumentSteps, attempt);
  }
  return equal;
}

// Arguments are compared in order, but two literals further on may settle the matter at once.
bool Search::differ_in_closed_argument(Context context, VExpr left, VExpr right) {
  bool differ = false;
  for (; !differ && left != right && terms_.is(left, Kind::app) && terms_.is(right, Kind::app);
       left = terms_.fn(left), right = terms_.fn(right)) {
    const VExpr a = terms_.arg(left);
    const VExpr b = terms_.arg(right);
    if (a == b || terms_.fn(left) == terms_.fn(right) || terms_.loose_range(a) != 0 ||
        terms_.loose_range(b) != 0 || infer(context, a).type() != infer(context, b).type())
      continue;
    glance(kClosedArgumentSteps, [&] { differ = !defeq(context, a, b); });
  }
  return differ;
}

void Search::unfold_once(Context context, Chain& side) {
  side.is_normal = !side.advance(remembered(
      unfoldings_, context, side.term, VExpr::none, [this](Context home, VExpr term, VExpr) {
        return unfold(home, Chain{term}, spine_of(terms_, term), Reach::full);
      }));
}

bool Search::is_number(Context context, VExpr term) {
  const Symbol nat = env_.builtins().nat;
  return nat != Symbol::none && terms_.symbol(normal(context, infer(context, term).type())) == nat;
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

// t-app on two applications of one head, argument by argument. Under `equal_subjects` the head is a
// projection.
Search::Found Search::congruence(Context context, VExpr left, VExpr right, Goal goal) {
  const Budget::Frame frame(env_.budget());
  std::vector<std::pair<VExpr, VExpr>> pairs;  // from the last
  for (; left != right && terms_.is(left, Kind::app) && terms_.is(right, Kind::app);
       left = terms_.fn(left), right = terms_.fn(right))
    pairs.emplace_back(terms_.arg(left), terms_.arg(right));
  Found function = compare_heads(context, left, right);
  if (!function) return std::nullopt;
  std::size_t subject = SIZE_MAX;
  if (goal == Goal::equal_subjects) {
    const Spine shared = spine_of(terms_, left);
    subject = hints_.find<Eliminator>(terms_.symbol(shared.head))->major - shared.args.size();
  }
  std::vector<Judgment> equal;
  equal.reserve(pairs.size());
  for (auto pair = pairs.rbegin(); pair != pairs.rend(); ++pair) {
    const auto [from, to] = *pair;
    const Found found = equal.size() == subject && from != to
                            ? compare_subjects(context, from, to)
                            : compare_next_argument(*function, equal, from, to);
    if (!found) return std::nullopt;
    equal.push_back(*found);
  }
  for (std::size_t i = 0; i < equal.size();) {
    Arguments typed(rules_, as_function(*function));
    for (; i < equal.size() && typed.expected() != VExpr::none; ++i)
      typed.push(as_argument(equal[i], typed.expected()));
    function = rules_.apps(typed);
  }
  return function;
}

// The types of two proofs, such as the laws of two structures, are equal because the earlier
// arguments are. To compare them as they stand would compare those again, in another form.
Search::Found Search::compare_next_argument(const Judgment& function,
                                            std::span<const Judgment> earlier, VExpr left,
                                            VExpr right) {
  const Context context = function.context();
  if (left == right || earlier.empty() || is_thorough() || !proposition_of(infer(context, left)))
    return defeq(context, left, right);
  Found plain;
  glance(kProofTypeSteps, [&] { plain = defeq(context, left, right); });
  if (plain) return plain;
  std::vector<VExpr> domains =
      peel(terms_, Kind::forall, function.type(), count(earlier) + 1).domains;
  if (domains.size() <= earlier.size()) return defeq(context, left, right);

  const Judgment family = infer(
      context,
      close_over(terms_, Kind::lam, std::span(domains).first(earlier.size()), domains.back()));
  Arguments both(rules_, family);
  std::vector<VExpr> lefts;
  std::vector<VExpr> rights;
  for (const Judgment& equal : earlier) {
    both.push(as_argument(equal, both.expected()));
    lefts.push_back(equal.lhs());
    rights.push_back(equal.rhs());
  }
  const Judgment types = sorted(
      then(rules_.symm(rules_.betas(typed_arguments(family, rights))),
           then(rules_.symm(rules_.apps(both)), rules_.betas(typed_arguments(family, lefts)))));
  const Judgment typed = as_argument(infer(context, left), types.rhs());
  const Found proposition = proposition_of(typed);
  if (!proposition) return defeq(context, left, right);
  return irrelevance(*proposition, typed,
                     rules_.conv(types, as_argument(infer(context, right), types.lhs())));
}

Search::Found Search::compare_subjects(Context context, VExpr left, VExpr right) {
  return remembered(equal_subjects_, context, left, right, [this](Context home, VExpr a, VExpr b) {
    return converge(home, a, b, Goal::equal_subjects);
  });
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
