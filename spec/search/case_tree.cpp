#include "spec/search/case_tree.h"

#include <algorithm>

namespace leantwin::spec {
namespace {

constexpr std::uint32_t kMostPatternSteps = 200;
constexpr std::uint32_t kMostPatternDepth = 8;
constexpr std::uint32_t kMostNestedMajors = 4;

}  // namespace

Pattern CaseTrees::root(VExpr definition) {
  const Unfolding& unfolding = *hints_.find<Unfolding>(terms_.symbol(definition));
  const VExpr value =
      terms_.instantiate_levels(env_.equation(unfolding.whole).rhs, terms_.levels(definition));
  Telescope function = peel(terms_, Kind::lam, value, unfolding.arity);
  const VExpr call = apply(terms_, definition, variables(terms_, unfolding.arity));
  steps_left_ = kMostPatternSteps;
  Pattern root{std::move(function.domains), call, simplified(function.body, 0)};
  root.scrutinee = stuck_on(root.reduct, true);
  if (root.scrutinee && !stuck_on(root.reduct, false)) root.recursion = root.reduct;
  return root;
}

Pattern CaseTrees::branch(const Pattern& root, const Pattern& parent, VExpr constructor,
                          VExpr type) {
  const std::uint32_t place = count(parent.domains) - 1 - parent.scrutinee.value();
  const std::vector<VExpr> fields = peel(terms_, Kind::forall, type).domains;
  std::vector<VExpr> domains(parent.domains.begin(), parent.domains.begin() + place);
  domains.insert(domains.end(), fields.begin(), fields.end());

  // What the old variables stand for.
  std::vector<VExpr> values = variables(terms_, place, count(fields));
  values.push_back(
      apply(terms_, terms_.lift(constructor, count(fields)), variables(terms_, count(fields))));
  for (const VExpr domain : std::span(parent.domains).subspan(place + 1)) {
    domains.push_back(terms_.instantiate(domain, values));
    for (VExpr& value : values) value = terms_.lift(value, 1);
    values.push_back(terms_.bvar(0));
  }
  Pattern pattern{std::move(domains), terms_.instantiate(parent.call, values),
                  terms_.instantiate(parent.reduct, values)};
  pattern.depth = parent.depth + 1;
  run(root, pattern);
  return pattern;
}

Pattern CaseTrees::field(const Pattern& builder, Symbol projection) {
  const Eliminator& eliminator = *hints_.find<Eliminator>(projection);
  const Spine built = spine_of(terms_, builder.reduct);
  const VExpr head = apply(terms_, terms_.constant(projection, terms_.levels(built.head)),
                           std::span(built.args).first(eliminator.shared));
  const VExpr field = built.args.at(eliminator.shared + eliminator.field.value());
  steps_left_ = kMostPatternSteps;
  return {builder.domains, terms_.app(head, builder.call), simplified(field, 0), field};
}

// It stops at a recursive call, or the tree would grow with the data.
void CaseTrees::run(const Pattern& root, Pattern& pattern) {
  const std::optional<Recursion> recursion = recursion_of(root, pattern.call);
  const VExpr definition = head_of(terms_, pattern.call);
  steps_left_ = kMostPatternSteps;
  refolded_.clear();
  VExpr& term = pattern.reduct;
  while (const std::optional<VExpr> next = step(term, 0)) {
    const bool has_chosen =
        hints_.find<Eliminator>(terms_.symbol(head_of(terms_, term))) != nullptr;
    term = without_redexes(*next);
    if (recursion) term = refolded(*recursion, term, 0);
    if (has_chosen) pattern.result = term;
    if (head_of(terms_, term) == definition) {
      pattern.result = term;
      return;
    }
  }
  if (pattern.depth < kMostPatternDepth) pattern.scrutinee = stuck_on(term, false);
}

VExpr CaseTrees::without_redexes(VExpr term) {
  for (; steps_left_ > 0; --steps_left_) {
    const Spine spine = spine_of(terms_, term);
    const Telescope function = peel(terms_, Kind::lam, spine.head, count(spine.args));
    if (function.domains.empty()) break;
    const std::span args(spine.args);
    term = apply(terms_, terms_.instantiate(function.body, args.first(function.domains.size())),
                 args.subspan(function.domains.size()));
  }
  return term;
}

// If it ends in a projection, the subject of that is simplified too.
VExpr CaseTrees::simplified(VExpr term, std::uint32_t depth) {
  term = without_redexes(term);
  while (const std::optional<VExpr> next = step(term, depth)) term = without_redexes(*next);
  Spine spine = spine_of(terms_, term);
  const auto* projection = hints_.find<Eliminator>(terms_.symbol(spine.head));
  if (projection == nullptr || !projection->field || spine.args.size() <= projection->major ||
      depth == kMostNestedMajors)
    return term;
  spine.args[projection->major] = simplified(spine.args[projection->major], depth + 1);
  return apply(terms_, spine.head, spine.args);
}

// Unfolds an abbreviation, or chooses a branch. It computes nothing that Lean might not.
std::optional<VExpr> CaseTrees::step(VExpr term, std::uint32_t depth) {
  if (steps_left_ == 0 || depth == kMostNestedMajors) return std::nullopt;
  --steps_left_;
  const Spine spine = spine_of(terms_, term);
  const Symbol name = terms_.symbol(spine.head);
  if (const auto* unfolding = hints_.find<Unfolding>(name)) {
    if (!unfolding->is_abbreviation() || spine.args.size() < unfolding->arity) return std::nullopt;
    const VExpr value = env_.equation(unfolding->whole).rhs;
    return apply(terms_, terms_.instantiate_levels(value, terms_.levels(spine.head)), spine.args);
  }
  const auto* eliminator = hints_.find<Eliminator>(name);
  if (eliminator == nullptr || spine.args.size() <= eliminator->major) return std::nullopt;
  const VExpr major = spine.args[eliminator->major];
  const VExpr result =
      rewritten(spine, *eliminator, eliminator->field ? simplified(major, depth + 1) : major);
  return result == VExpr::none ? std::nullopt : std::optional(result);
}

// None unless `major` is built by a constructor.
VExpr CaseTrees::rewritten(const Spine& redex, const Eliminator& eliminator, VExpr major) {
  const Spine value = spine_of(terms_, major);
  const Rewrite* rewrite = eliminator.rewrite_for(terms_.symbol(value.head), value.args.size());
  if (rewrite == nullptr) return VExpr::none;
  const std::span args(redex.args);
  std::vector<VExpr> values(args.begin(), args.begin() + eliminator.shared);
  values.insert(values.end(), value.args.begin() + rewrite->num_params, value.args.end());
  const VExpr body =
      peel(terms_, Kind::lam, env_.equation(rewrite->equation).rhs, count(values)).body;
  return apply(
      terms_,
      terms_.instantiate(terms_.instantiate_levels(body, terms_.levels(redex.head)), values),
      args.subspan(eliminator.major + 1));
}

std::optional<std::uint32_t> CaseTrees::stuck_on(VExpr term, bool under_projections) const {
  const Spine spine = spine_of(terms_, term);
  const auto* eliminator = hints_.find<Eliminator>(terms_.symbol(spine.head));
  if (eliminator == nullptr || spine.args.size() <= eliminator->major) return std::nullopt;
  const VExpr major = spine.args[eliminator->major];
  if (eliminator->field) return under_projections ? stuck_on(major, false) : std::nullopt;
  return terms_.is(major, Kind::bvar) ? std::optional(terms_.index(major)) : std::nullopt;
}

std::optional<CaseTrees::Recursion> CaseTrees::recursion_of(const Pattern& root, VExpr call) {
  if (root.recursion == VExpr::none) return std::nullopt;
  const Spine spine = spine_of(terms_, root.recursion);
  const Eliminator& projection = *hints_.find<Eliminator>(terms_.symbol(spine.head));
  if (projection.field != 0) return std::nullopt;
  const VExpr subject = spine.args[projection.major];
  std::vector<VExpr> varying(spine.args.begin() + projection.major, spine.args.end());
  varying[0] = terms_.arg(subject);
  Recursion recursion{
      terms_.instantiate(terms_.fn(subject), spine_of(terms_, call).args), call, {}};
  for (const VExpr variable : varying) {
    if (!terms_.is(variable, Kind::bvar)) return std::nullopt;
    recursion.places.push_back(count(root.domains) - 1 - terms_.index(variable));
  }
  return recursion;
}

// `term` lies under `depth` binders of its own.
VExpr CaseTrees::refolded(const Recursion& recursion, VExpr term, std::uint32_t depth) {
  if (terms_.loose_range(term) <= depth || terms_.is(term, Kind::bvar)) return term;
  const Key key{raw(term), depth};
  if (const std::uint32_t known = refolded_.find(key)) return VExpr{known};
  const Budget::Frame frame(env_.budget());
  const auto remember = [&](VExpr result) {
    refolded_.insert(key, raw(result));
    return result;
  };
  const VExpr recursor = terms_.lift(recursion.recursor, depth);
  if (!terms_.is(term, Kind::app)) {
    const VExpr domain = refolded(recursion, terms_.domain(term), depth);
    return remember(close_over(terms_, terms_.kind(term), {&domain, 1},
                               refolded(recursion, terms_.body(term), depth + 1)));
  }
  if (terms_.fn(term) == recursor) return term;

  Spine spine = spine_of(terms_, term);
  spine.head = refolded(recursion, spine.head, depth);
  for (VExpr& arg : spine.args) arg = refolded(recursion, arg, depth);
  const auto* projection = hints_.find<Eliminator>(terms_.symbol(spine.head));
  if (projection == nullptr || !projection->field || spine.args.size() <= projection->major)
    return remember(apply(terms_, spine.head, spine.args));

  // The results on the fields of a constructor come in nested pairs.
  const std::span varying = std::span(spine.args).subspan(projection->major);
  if (const VExpr field = rewritten(spine, *projection, varying[0]); field != VExpr::none)
    return remember(field);
  if (projection->field != 0 || varying.size() < recursion.places.size() ||
      !terms_.is(varying[0], Kind::app) || terms_.fn(varying[0]) != recursor)
    return remember(apply(terms_, spine.head, spine.args));

  Spine call = spine_of(terms_, terms_.lift(recursion.call, depth));
  varying[0] = terms_.arg(varying[0]);
  for (std::size_t i = 0; i < recursion.places.size(); ++i)
    call.args[recursion.places[i]] = varying[i];
  return remember(
      apply(terms_, apply(terms_, call.head, call.args), varying.subspan(recursion.places.size())));
}

}  // namespace leantwin::spec
