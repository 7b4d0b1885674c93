// Unfolding by the equations of a case tree: one step where the definition itself takes dozens.
#include "spec/search/search.h"

namespace leantwin::spec {
namespace {

constexpr std::uint64_t kEquationSteps = 200'000;

}  // namespace

// It evaluates just the arguments on which the unfolded definition would be stuck.
Search::Found Search::unfold_by_cases(Context context, const Spine& call) {
  const Unfolding& unfolding = *hints_.find<Unfolding>(terms_.symbol(call.head));
  if (is_thorough() || unfolding.arity == 0 || call.args.size() < unfolding.arity)
    return std::nullopt;
  const std::uint32_t root = pattern_at({raw(call.head)}, [&] { return trees_.root(call.head); });
  if (!patterns_[root].scrutinee) return std::nullopt;

  const std::span args(call.args);
  std::vector<VExpr> values(args.begin(), args.begin() + unfolding.arity);
  std::uint32_t node = root;
  while (const std::optional<std::uint32_t> index = scrutinee_of(patterns_[node])) {
    const auto place = values.end() - 1 - *index;
    VExpr value = normal(context, *place);
    if (terms_.is_numeral(value)) value = rules_.unfold_numeral(context, value).rhs();
    const Spine built = spine_of(terms_, value);
    const Symbol constructor = terms_.symbol(built.head);
    if (hints_.find<Introduction>(constructor) == nullptr) break;
    const std::size_t others = values.size() - 1;
    node = pattern_at({node, raw(constructor)},
                      [&] { return branch(patterns_[root], patterns_[node], constructor); });
    const auto num_fields = static_cast<std::ptrdiff_t>(patterns_[node].domains.size() - others);
    values.insert(values.erase(place), built.args.end() - num_fields, built.args.end());
  }
  const Found equation = equation_of(patterns_[node]);
  if (!equation) return std::nullopt;
  const Judgment step = rules_.instance(typed_arguments(rules_.weaken(*equation, context), values));
  const VExpr redex = apply(terms_, call.head, args.first(unfolding.arity));
  return apply_to(from_redex(redex, step), args.subspan(unfolding.arity));
}

std::uint32_t Search::pattern_at(Key key, const std::function<Pattern()>& make) {
  if (const std::uint32_t known = pattern_places_.find(key)) return known - 1;
  env_.budget().hold_entry();
  patterns_.push_back(make());
  pattern_places_.insert(key, count(patterns_));
  return count(patterns_) - 1;
}

// Only data of a type with no indices is split. Otherwise the pattern becomes a leaf.
std::optional<std::uint32_t> Search::scrutinee_of(Pattern& pattern) {
  if (!pattern.scrutinee || pattern.family != VExpr::none) return pattern.scrutinee;
  const std::span before =
      std::span(pattern.domains).first(pattern.domains.size() - *pattern.scrutinee - 1);
  const VExpr domain = pattern.domains[before.size()];
  VExpr type = VExpr::none;
  aside(kEquationSteps, [&] {
    const Context context = extend(rules_.empty(), before);
    const VLevel level = terms_.level(infer_sort(context, domain).type());
    if (!env_.order().always_zero(level)) type = normal(context, domain);
  });
  const Family* family = type == VExpr::none ? nullptr : env_.family(head_symbol(type));
  if (family == nullptr || family->num_indices != 0) return pattern.scrutinee = std::nullopt;
  pattern.family = type;
  return pattern.scrutinee;
}

Pattern Search::branch(const Pattern& root, const Pattern& parent, Symbol constructor) {
  const Spine family = spine_of(terms_, parent.family);
  const VLevels levels = terms_.levels(family.head);
  const VExpr type = terms_.instantiate_levels(env_.find(constructor)->type, levels);
  const VExpr fields = peel(terms_, Kind::forall, type, count(family.args)).body;
  return trees_.branch(root, parent,
                       apply(terms_, terms_.constant(constructor, levels), family.args),
                       terms_.instantiate(fields, family.args));
}

// While an equation is being derived it is missing, so the definition unfolds in the plain way.
Search::Found Search::equation_of(Pattern& pattern) {
  if (pattern.result == VExpr::none || std::exchange(pattern.is_tried, true))
    return pattern.equation;
  aside(kEquationSteps, [&] {
    const Context context = extend(rules_.empty(), pattern.domains);
    infer(context, pattern.result);
    const Found equal = defeq(context, pattern.call, pattern.result);
    if (!equal) return;
    const Judgment closed = abstract(*equal);
    if (closed.marks() == Marks::none) pattern.equation = closed;
  });
  return pattern.equation;
}

}  // namespace leantwin::spec
