// Lifting and the two substitutions. Each remembers its results, so a DAG stays a DAG.
#include "spec/trusted/terms.h"

namespace leantwin::spec {

// Rebuilds an application or a binder that lies under `depth` binders.
template <class Rewrite>
VExpr Terms::map_children(VExpr term, std::uint32_t depth, const Rewrite& rewrite) {
  const Budget::Frame frame(budget_);
  const Node node = at(term);
  const VExpr first = rewrite(VExpr{node.first}, depth);
  const VExpr second = rewrite(VExpr{node.second}, node.tag == Tag::app ? depth : depth + 1);
  return VExpr{make(node.tag, raw(first), raw(second))};
}

// `term` has a loose index of `cutoff` or more.
VExpr Terms::shift(VExpr term, std::int64_t amount, std::uint32_t cutoff) {
  if (is(term, Kind::bvar)) {
    const std::int64_t shifted = index(term) + amount;
    require(shifted >= cutoff && shifted == static_cast<std::int32_t>(shifted));
    return bvar(static_cast<std::uint32_t>(shifted));
  }
  const Key key{raw(term), raw(amount), cutoff};
  if (const std::uint32_t known = shifted_.find(key)) return VExpr{known};
  const VExpr result = map_children(term, cutoff, [&](VExpr child, std::uint32_t depth) {
    return loose_range(child) <= depth ? child : shift(child, amount, depth);
  });
  budget_.hold_entry();
  shifted_.insert(key, raw(result));
  return result;
}

VExpr Terms::lower(VExpr term, std::uint32_t amount) {
  if (loose_range(term) == 0) return term;
  const VExpr result = shift(term, -std::int64_t{amount}, 0);
  shifted_.insert({raw(result), amount, 0}, raw(term));
  return result;
}

VExpr Terms::instantiate(VExpr term, std::span<const VExpr> values) {
  if (values.empty() || loose_range(term) == 0) return term;
  if (!is(term, Kind::bvar)) substituted_.clear();
  return substitute(term, values, 0);
}

// `term` has a loose index of `depth` or more.
VExpr Terms::substitute(VExpr term, std::span<const VExpr> values, std::uint32_t depth) {
  if (is(term, Kind::bvar)) {
    const std::uint32_t outside = index(term) - depth;
    const auto count = static_cast<std::uint32_t>(values.size());
    return outside < count ? lift(values[count - 1 - outside], depth) : bvar(index(term) - count);
  }
  const Key key{raw(term), depth};
  if (const std::uint32_t known = substituted_.find(key)) return VExpr{known};
  const VExpr result = map_children(term, depth, [&](VExpr child, std::uint32_t below) {
    return loose_range(child) <= below ? child : substitute(child, values, below);
  });
  substituted_.insert(key, raw(result));
  return result;
}

std::uint32_t Terms::substitute_levels(std::uint32_t id, VLevels levels) {
  const Node node = nodes_[id];
  if (node.level_count == 0) return id;
  const Key key{id, raw(levels)};
  if (const std::uint32_t known = level_instances_.find(key)) return known;

  const Budget::Frame frame(budget_);
  std::uint32_t result = 0;
  if (node.tag == Tag::param) {
    require(node.first < size(levels));
    result = raw(items(levels)[node.first]);
  } else {
    const std::uint32_t first =
        first_is_node(node.tag) ? substitute_levels(node.first, levels) : node.first;
    result = make(node.tag, first, substitute_levels(node.second, levels));
  }
  budget_.hold_entry();
  level_instances_.insert(key, result);
  return result;
}

}  // namespace leantwin::spec
