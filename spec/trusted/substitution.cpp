// Lifting and the two substitutions. Each remembers its results, so a DAG stays a DAG.
#include "spec/trusted/terms.h"

namespace leantwin::spec {

constexpr std::uint32_t kWhole = UINT32_MAX;  // in a key, in the place of a cutoff

// Rebuilds an application or a binder that lies under `depth` binders.
template <class Rewrite>
VExpr Terms::map_children(VExpr term, std::uint32_t depth, const Rewrite& rewrite) {
  const Budget::Frame frame(budget_);
  const Node node = at(term);
  const VExpr first = rewrite(VExpr{node.first}, depth);
  const VExpr second = rewrite(VExpr{node.second}, node.tag == Tag::app ? depth : depth + 1);
  return VExpr{make(node.tag, raw(first), raw(second))};
}

// `term` has a loose index of `cutoff` or more. If all its loose indices move, the result depends
// only on its origin and on the new range, so copies at other depths share what is remembered.
VExpr Terms::shift(VExpr term, std::int64_t amount, std::uint32_t cutoff) {
  const std::int64_t range = loose_range(term) + amount;
  require(range > cutoff && range == static_cast<std::int32_t>(range));
  if (is(term, Kind::bvar)) return bvar(raw(range - 1));
  const bool is_whole = least_loose(term) + std::min<std::int64_t>(amount, 0) >= cutoff;
  if (is_whole && loose_range(origin(term)) == range) return origin(term);
  const auto key = [&] {
    return is_whole ? Key{raw(origin(term)), raw(range), kWhole}
                    : Key{raw(term), raw(amount), cutoff};
  };
  if (const std::uint32_t known = shifted_.find(key())) return VExpr{known};
  const VExpr result =
      map_children(term, is_whole ? 0 : cutoff, [&](VExpr child, std::uint32_t depth) {
        return loose_range(child) <= depth ? child : shift(child, amount, depth);
      });
  const auto [low, high] = amount < 0 ? std::pair{result, term} : std::pair{term, result};
  if (is_whole && raw(high) >= settled_) nodes_[raw(high)].origin = origin(low);
  budget_.hold_entry();
  if (result != origin(term)) shifted_.insert(key(), raw(result));
  return result;
}

VExpr Terms::lower(VExpr term, std::uint32_t amount) {
  if (loose_range(term) == 0 || amount == 0) return term;
  const VExpr result = shift(term, -std::int64_t{amount}, 0);
  if (!is(term, Kind::bvar))
    shifted_.insert({raw(origin(result)), loose_range(term), kWhole}, raw(term));
  return result;
}

VExpr Terms::instantiate(VExpr term, std::span<const VExpr> values) {
  if (values.empty() || loose_range(term) == 0) return term;
  if (!is(term, Kind::bvar)) substituted_.clear();
  return substitute(term, values, 0);
}

// `term` has a loose index of `depth` or more.
VExpr Terms::substitute(VExpr term, std::span<const VExpr> values, std::uint32_t depth) {
  const auto count = static_cast<std::uint32_t>(values.size());
  if (is(term, Kind::bvar)) {
    const std::uint32_t outside = index(term) - depth;
    return outside < count ? lift(values[count - 1 - outside], depth) : bvar(index(term) - count);
  }
  if (least_loose(term) >= depth + count) return shift(term, -std::int64_t{count}, depth);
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
