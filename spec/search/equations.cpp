// Unfolding by equations that are derived once, on variables: a definition on constructors, or a
// projection of a definition. Each is one step where the definition itself takes dozens.
#include "spec/search/search.h"

namespace leantwin::spec {
namespace {

constexpr std::uint64_t kEquationSteps = 1'000'000;

}  // namespace

// It evaluates just the arguments on which the unfolded definition would be stuck.
Search::Found Search::unfold_by_cases(Context context, const Spine& call) {
  const Unfolding& unfolding = *hints_.find<Unfolding>(terms_.symbol(call.head));
  if (is_thorough() || unfolding.arity == 0 || call.args.size() < unfolding.arity)
    return std::nullopt;
  const std::uint32_t root = root_of(call.head);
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
  const Found equation = equation_of(node, terms_.levels(call.head));
  if (!equation) return std::nullopt;
  const Judgment step = rules_.instance(typed_arguments(rules_.weaken(*equation, context), values));
  const VExpr redex = apply(terms_, call.head, args.first(unfolding.arity));
  return apply_to(from_redex(redex, step), args.subspan(unfolding.arity));
}

// A builder is a definition on all its arguments, or a projection of a builder, that is written as
// a constructor. To unfold it would type every field again, proofs and all, for the sake of one.
std::optional<std::uint32_t> Search::builder_of(VExpr term) {
  const VExpr head = head_of(terms_, term);
  if (head == term || is_thorough()) return std::nullopt;
  const std::size_t num_args = spine_of(terms_, term).args.size();
  const Symbol name = terms_.symbol(head);
  std::optional<std::uint32_t> node;
  if (const auto* unfolding = hints_.find<Unfolding>(name)) {
    if (num_args == unfolding->arity) node = root_of(head);
  } else if (const auto* eliminator = hints_.find<Eliminator>(name)) {
    if (!eliminator->field || num_args != eliminator->shared + 1) return std::nullopt;
    const Budget::Frame frame(env_.budget());
    if (const std::optional<std::uint32_t> subject = builder_of(terms_.arg(term)))
      node = field_of(*subject, name);
  }
  const bool builds =
      node && hints_.find<Introduction>(head_symbol(patterns_[*node].reduct)) != nullptr;
  return builds ? node : std::nullopt;
}

std::uint32_t Search::field_of(std::uint32_t builder, Symbol projection) {
  return pattern_at({builder, raw(projection)},
                    [&] { return trees_.field(patterns_[builder], projection); });
}

// One step on a projection from a type with no indices. Its subject is reduced to a constructor or
// a builder. If the result is a builder too, an outer projection may go further at once.
Search::Found Search::select(Context context, VExpr redex, Reach reach) {
  const Found reduced = reduce(context, terms_.arg(redex), Reach::subject);
  const VExpr projected = reduced ? terms_.app(terms_.fn(redex), reduced->rhs()) : redex;
  Found step;
  if (reach != Reach::subject || !builder_of(projected)) {
    step = select_field(context, projected);
    if (!step) return std::nullopt;
  }
  if (!reduced) return step;
  const Judgment function = as_function(infer(context, terms_.fn(redex)));
  const Judgment link = rules_.app(function, as_argument(*reduced, terms_.domain(function.type())));
  return step ? then(link, *step) : link;
}

Search::Found Search::select_field(Context context, VExpr redex) {
  const Spine spine = spine_of(terms_, redex);
  const Symbol projection = terms_.symbol(spine.head);
  const Eliminator& eliminator = *hints_.find<Eliminator>(projection);
  const std::optional<std::uint32_t> builder = builder_of(spine.args.back());
  if (!builder) return iota(context, spine, eliminator, Reach::core);

  Spine call = spine_of(terms_, spine.args.back());
  while (hints_.find<Eliminator>(terms_.symbol(call.head)) != nullptr)
    call = spine_of(terms_, call.args.back());
  const Found equation = equation_of(field_of(*builder, projection), terms_.levels(call.head));
  if (!equation) return iota(context, spine, eliminator, Reach::full);
  return from_redex(redex,
                    rules_.instance(typed_arguments(rules_.weaken(*equation, context), call.args)));
}

// A tree is at the definition's own level parameters, and serves all its instances.
std::uint32_t Search::root_of(VExpr definition) {
  const Symbol name = terms_.symbol(definition);
  return pattern_at({raw(name)}, [&] {
    return trees_.root(terms_.constant(name, parameters(terms_, env_.find(name)->uvars)));
  });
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

// Only the call is unfolded until the heads agree. The result may be dear to run on variables.
Search::Found Search::derive_equation(const Pattern& pattern) {
  const Context context = extend(rules_.empty(), pattern.domains);
  infer(context, pattern.result);
  const VExpr goal = head_of(terms_, pattern.result);
  Found run;
  for (Chain chain{pattern.call}; may_reduce(chain.term, Reach::full) &&
                                  (!run || head_of(terms_, chain.term) != goal) &&
                                  chain.advance(head_step(context, chain, Reach::full));) {
    check_deadline();
    run = run ? then(*run, chain.steps.back()) : chain.steps.back();
  }
  const Found rest = defeq(context, run ? run->rhs() : pattern.call, pattern.result);
  return run && rest ? then(*run, *rest) : rest;
}

// λΔ. call ≡ λΔ. result. While it is being derived it is missing, so the definition unfolds in the
// plain way.
Search::Found Search::equation_of(std::uint32_t node, VLevels levels) {
  const Key key{node, raw(levels)};
  if (const std::uint32_t known = equations_.find(key)) return recall(known);
  Pattern& pattern = patterns_[node];
  if (pattern.result != VExpr::none && !std::exchange(pattern.is_tried, true)) {
    aside(kEquationSteps, [&] { pattern.equation = derive_equation(pattern); });
  }
  if (!pattern.equation || pattern.equation->marks() != Marks::none) return std::nullopt;
  const Judgment closed = abstract(rules_.inst_levels(*pattern.equation, levels));
  remember(equations_, key, closed);
  return closed;
}

}  // namespace leantwin::spec
