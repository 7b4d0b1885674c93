#include "kernel/term/traverse.h"

#include <algorithm>

#include "kernel/term/flat_map.h"
#include "kernel/term/stack.h"

namespace leantwin {
namespace {

using Rewrite = std::function<Expr(Expr, std::uint32_t)>;

class Replacer {
 public:
  Replacer(TermStore& terms, const Rewrite& rewrite) : terms_(terms), rewrite_(rewrite) {}

  Expr visit(Expr term, std::uint32_t binders) {
    const WordPair key{word_of(term.node()), binders};
    if (const Expr* known = done_.find(key)) return *known;
    Expr result = rewrite_(term, binders);
    // Most answers are that nothing below changes, and asking again is cheaper than remembering.
    if (result == term) return term;
    if (!result) result = deep([&] { return rebuild(term, binders); });
    done_.insert(key, result);
    return result;
  }

 private:
  Expr rebuild(Expr term, std::uint32_t binders) {
    return map_children(terms_, term, [&](Expr child, std::uint32_t crossed) {
      return visit(child, binders + crossed);
    });
  }

  TermStore& terms_;
  const Rewrite& rewrite_;
  FlatMap<Expr> done_;
};

class LevelSubstitution {
 public:
  LevelSubstitution(TermStore& terms, std::span<const Name> params, std::span<const Level> values)
      : terms_(terms), params_(params), values_(values) {}

  Level apply(Level level) {
    if (!level.has_param()) return level;
    if (level.kind() == LevelKind::param) {
      const auto at = std::find(params_.begin(), params_.end(), level.name()) - params_.begin();
      const auto index = static_cast<std::size_t>(at);
      return index < std::min(params_.size(), values_.size()) ? values_[index] : level;
    }
    const WordPair key{word_of(level.node()), 0};
    if (const Level* known = done_.find(key)) return *known;
    const Level result = deep([&] {
      if (level.kind() == LevelKind::succ) return terms_.succ(apply(level.pred()));
      const Level lhs = apply(level.lhs());
      const Level rhs = apply(level.rhs());
      return level.kind() == LevelKind::max ? terms_.max(lhs, rhs) : terms_.imax(lhs, rhs);
    });
    done_.insert(key, result);
    return result;
  }

 private:
  TermStore& terms_;
  std::span<const Name> params_;
  std::span<const Level> values_;
  FlatMap<Level> done_;
};

// Whether no loose index is `from` or more.
bool is_below(Expr term, std::uint64_t from) {
  return term.loose_range() <= from && term.loose_range() != kSaturatedRange;
}

bool same_node_data(Expr left, Expr right) {
  if (left.kind() != right.kind()) return false;
  switch (left.kind()) {
    case ExprKind::bvar:
      return left.index() == right.index();
    case ExprKind::fvar:
    case ExprKind::mvar:
    case ExprKind::mdata:
      return left.name() == right.name();
    case ExprKind::sort:
      return left.level() == right.level();
    case ExprKind::constant:
      return left.name() == right.name() && left.levels() == right.levels();
    case ExprKind::nat:
      return std::equal(left.limbs().begin(), left.limbs().end(), right.limbs().begin(),
                        right.limbs().end());
    case ExprKind::string:
      return left.text() == right.text();
    case ExprKind::proj:
      return left.name() == right.name() && left.index() == right.index();
    default:
      return true;
  }
}

enum class Annotations : bool { ignore, compare };

bool equal_terms(Expr left, Expr right, Annotations annotations) {
  std::vector<Expr> lefts{left};
  std::vector<Expr> rights{right};
  FlatMap<bool> seen;
  while (!lefts.empty()) {
    left = lefts.back();
    right = rights.back();
    lefts.pop_back();
    rights.pop_back();
    if (annotations == Annotations::ignore) {
      while (left.is(ExprKind::mdata)) left = left.subject();
      while (right.is(ExprKind::mdata)) right = right.subject();
    }
    if (left == right || !seen.insert({word_of(left.node()), word_of(right.node())}, true))
      continue;
    if (!same_node_data(left, right)) return false;
    if (annotations == Annotations::compare && left.is(ExprKind::let) &&
        left.let_nondep() != right.let_nondep()) {
      return false;
    }
    for_each_child(left, [&](Expr child, std::uint32_t) { lefts.push_back(child); });
    for_each_child(right, [&](Expr child, std::uint32_t) { rights.push_back(child); });
  }
  return true;
}

}  // namespace

Spine spine_of(Expr term) {
  std::vector<Expr> args;
  for (; term.is(ExprKind::app); term = term.fn()) args.push_back(term.arg());
  std::reverse(args.begin(), args.end());
  return {term, std::move(args)};
}

Expr head_of(Expr term) {
  while (term.is(ExprKind::app)) term = term.fn();
  return term;
}

Expr with_children(TermStore& terms, Expr term, std::span<const Expr> children) {
  bool is_same = true;
  std::size_t next = 0;
  for_each_child(term, [&](Expr child, std::uint32_t) { is_same &= child == children[next++]; });
  if (is_same) return term;
  switch (term.kind()) {
    case ExprKind::app:
      return terms.app(children[0], children[1]);
    case ExprKind::let:
      return terms.let(term.name(), children[0], children[1], children[2], term.let_nondep());
    case ExprKind::mdata:
      return terms.mdata(children[0], term.name());
    case ExprKind::proj:
      return terms.proj(term.name(), term.index(), children[0]);
    default:
      return terms.binder(term.kind(), term.name(), children[0], children[1], term.binder_info());
  }
}

void for_each_node(std::span<const Expr> roots, const std::function<bool(Expr)>& visit) {
  std::vector<Expr> pending(roots.rbegin(), roots.rend());
  FlatMap<bool> seen;
  while (!pending.empty()) {
    const Expr term = pending.back();
    pending.pop_back();
    if (!seen.insert({word_of(term.node()), 0}, true) || !visit(term)) continue;
    const auto siblings = static_cast<std::ptrdiff_t>(pending.size());
    for_each_child(term, [&](Expr child, std::uint32_t) { pending.push_back(child); });
    std::reverse(pending.begin() + siblings, pending.end());
  }
}

Expr replace(TermStore& terms, Expr term, const Rewrite& rewrite) {
  return Replacer(terms, rewrite).visit(term, 0);
}

Expr lift(TermStore& terms, Expr term, std::uint32_t amount, std::uint32_t from) {
  if (amount == 0 || is_below(term, from)) return term;
  return replace(terms, term, [&](Expr part, std::uint32_t binders) {
    const std::uint64_t first_loose = std::uint64_t{from} + binders;
    if (is_below(part, first_loose)) return part;
    if (!part.is(ExprKind::bvar)) return Expr();
    if (part.index() < first_loose) return part;
    // An index that would wrap stays at the greatest one, which no binder can capture.
    return terms.bvar(part.index() + std::min(amount, UINT32_MAX - part.index()));
  });
}

Expr instantiate(TermStore& terms, Expr term, std::span<const Expr> values) {
  if (values.empty() || term.is_closed()) return term;
  return replace(terms, term, [&](Expr part, std::uint32_t binders) {
    if (is_below(part, binders)) return part;
    if (!part.is(ExprKind::bvar)) return Expr();
    if (part.index() < binders) return part;
    const std::size_t loose = part.index() - binders;
    if (loose < values.size()) return lift(terms, values[values.size() - 1 - loose], binders);
    return terms.bvar(part.index() - static_cast<std::uint32_t>(values.size()));
  });
}

Expr abstract(TermStore& terms, Expr term, std::span<const Expr> fvars) {
  if (!term.has_free_or_meta()) return term;
  FlatMap<std::uint32_t> indices;
  std::uint32_t next = 0;
  for (auto at = fvars.rbegin(); at != fvars.rend(); ++at) {
    indices.insert({1, word_of(at->name().node())}, next++);
  }
  return replace(terms, term, [&](Expr part, std::uint32_t binders) {
    if (!part.has_free_or_meta()) return part;
    if (!part.is(ExprKind::fvar)) return Expr();
    const std::uint32_t* index = indices.find({1, word_of(part.name().node())});
    return index == nullptr ? part : terms.bvar(*index + binders);
  });
}

Level instantiate_levels(TermStore& terms, Level level, std::span<const Name> params,
                         std::span<const Level> values) {
  return LevelSubstitution(terms, params, values).apply(level);
}

Expr instantiate_levels(TermStore& terms, Expr term, std::span<const Name> params,
                        std::span<const Level> values) {
  if (!term.has_level_param()) return term;
  LevelSubstitution substitution(terms, params, values);
  return replace(terms, term, [&](Expr part, std::uint32_t) {
    if (!part.has_level_param()) return part;
    if (part.is(ExprKind::sort)) return terms.sort(substitution.apply(part.level()));
    if (!part.is(ExprKind::constant)) return Expr();
    std::vector<Level> levels;
    for (const Level level : part.levels()) levels.push_back(substitution.apply(level));
    return terms.constant(part.name(), terms.levels(levels));
  });
}

bool has_loose_index(Expr term, std::uint32_t index) {
  const auto may_have = [](Expr part, std::uint32_t wanted) {
    return !is_below(part, wanted) &&
           (wanted >= kMaskWidth || (part.loose_mask() >> wanted & 1U) != 0);
  };
  if (!may_have(term, index)) return false;
  std::vector<std::pair<Expr, std::uint32_t>> pending{{term, index}};
  FlatMap<bool> seen;
  while (!pending.empty()) {
    const Expr part = pending.back().first;
    const std::uint32_t wanted = pending.back().second;
    pending.pop_back();
    if (std::uint64_t{wanted} + 1 == part.loose_range() && wanted + 1 != kSaturatedRange)
      return true;
    if (part.is(ExprKind::bvar) && part.index() == wanted) return true;
    if (!seen.insert({word_of(part.node()), wanted}, true)) continue;
    for_each_child(part, [&](Expr child, std::uint32_t crossed) {
      if (may_have(child, wanted + crossed)) pending.emplace_back(child, wanted + crossed);
    });
  }
  return false;
}

bool alpha_equal(Expr left, Expr right) {
  return equal_terms(left, right, Annotations::ignore);
}

bool syntactically_equal(Expr left, Expr right) {
  return equal_terms(left, right, Annotations::compare);
}

}  // namespace leantwin
