#include "kernel/check/inductive/choices.h"

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "kernel/check/values/levels.h"
#include "kernel/term/stack.h"

namespace leantwin::kernel {
namespace {

// What is read from a stated recursor here is only a hint, among choices that are all sound. The
// record is compared with the derived one afterwards.
const Recursor* stated_recursor(const Family& family) {
  const std::optional<std::vector<Recursor>>& recursors = family.block.recursors;
  return recursors && !recursors->empty() ? &recursors->front() : nullptr;
}

struct Telescope {
  std::vector<Expr> domains;
  Expr result;
};

Telescope telescope_of(Expr type) {
  std::vector<Expr> domains;
  for (type = below_metadata(type); type.is(ExprKind::pi); type = below_metadata(type.body())) {
    domains.push_back(type.domain());
  }
  return {std::move(domains), type};
}

// The types of its motives, minor premises and so on.
std::vector<Expr> domains_after_params(const Family& family, const Recursor& recursor) {
  std::vector<Expr> domains = telescope_of(recursor.signature.type).domains;
  const std::size_t count = std::min(domains.size(), family.params.size());
  domains.erase(domains.begin(), domains.begin() + static_cast<std::ptrdiff_t>(count));
  return domains;
}

Expr map_levels(TermStore& terms, Expr term, const std::function<Level(Level)>& change) {
  return replace(terms, term, [&](Expr part, std::uint32_t) {
    if (part.is(ExprKind::sort)) return terms.sort(change(part.level()));
    if (!part.is(ExprKind::constant)) return Expr();
    std::vector<Level> levels;
    for (const Level level : part.levels()) levels.push_back(change(level));
    return terms.constant(part.name(), terms.levels(levels));
  });
}

class LevelInstance {
 public:
  LevelInstance(Scope& scope, Levels params, Levels values) : scope_(scope) {
    for (std::size_t i = 0; i < std::min(params.size(), values.size()); ++i)
      done_[params[i]] = values[i];
  }

  // Only the parts that have a parameter are rebuilt, and so simplified.
  Level operator()(Level level) {
    if (const auto known = done_.find(level); known != done_.end()) return known->second;
    if (!level.has_param() || level.kind() == LevelKind::param) return level;
    const Level result = deep([&] {
      if (level.kind() == LevelKind::succ) return scope_.terms().succ((*this)(level.pred()));
      const Level left = (*this)(level.lhs());
      const Level right = (*this)(level.rhs());
      return level.kind() == LevelKind::max ? max(left, right) : imax(left, right);
    });
    return done_[level] = result;
  }

 private:
  // Whether a glance shows that `low` adds nothing to `high`.
  static bool is_absorbed(Level low, Level high) {
    if (low == Level()) return true;
    if (high.kind() == LevelKind::max && (high.lhs() == low || high.rhs() == low)) return true;
    while (high != low && high.kind() == LevelKind::succ) high = high.pred();
    return high == low;
  }
  // Zero is absorbed by anything, but another numeral only by a numeral.
  Level max(Level left, Level right) {
    if (is_absorbed(left, right)) return right;
    return is_absorbed(right, left) ? left : scope_.terms().max(left, right);
  }
  Level imax(Level left, Level right) {
    if (level::is_never_zero(scope_.machine().heap(), scope_.eval(right))) return max(left, right);
    const bool is_at_most_one = left == Level() || left == scope_.terms().succ({});
    if (is_at_most_one || right == Level() || left == right) return right;
    return scope_.terms().imax(left, right);
  }

  Scope& scope_;
  std::unordered_map<Level, Level> done_;
};

// The position of the motive that an induction hypothesis ends in, if `outer` binders stand between
// the last of `count` motives and the hypothesis.
std::optional<std::size_t> motive_of(Expr hypothesis, std::size_t outer, std::size_t count) {
  const Telescope telescope = telescope_of(hypothesis);
  const Expr head = spine_below_metadata(telescope.result).head;
  const std::size_t between = outer + telescope.domains.size();
  if (!head.is(ExprKind::bvar) || head.index() < between || head.index() - between >= count) {
    return std::nullopt;
  }
  return count - 1 - (head.index() - between);
}

void follow_hypotheses(const Family& family, Variant& variant, Expr minor,
                       std::size_t earlier_minors) {
  const std::vector<Expr> binders = telescope_of(minor).domains;
  std::size_t next = variant.fields.size();
  for (Field& field : variant.fields) {
    if (!field.recursion || next >= binders.size()) continue;
    std::size_t& member = field.recursion->member;
    const std::optional<std::size_t> stated =
        motive_of(binders[next], earlier_minors + next, family.members.size());
    if (stated && family.members[*stated].stand_in == family.members[member].stand_in)
      member = *stated;
    ++next;
  }
}

}  // namespace

// Lean does not see a Pi under metadata.
bool choose_reflexive(const Family& family) {
  const std::vector<Expr>& binders = family.recursive_binders;
  for (const InductiveType& type : family.block.types) {
    if (!type.is_reflexive) continue;
    return *type.is_reflexive && std::any_of(binders.begin(), binders.end(), [](Expr binder) {
      return below_metadata(binder).is(ExprKind::pi);
    });
  }
  return std::any_of(binders.begin(), binders.end(),
                     [](Expr binder) { return binder.is(ExprKind::pi); });
}

// Nor does it find a field among the indices under metadata.
bool choose_large_elimination(const Family& family, const Variant& only) {
  const Recursor* stated = stated_recursor(family);
  const std::vector<Expr> args = spine_below_metadata(telescope_of(only.written).result).args;
  const auto is_shown = [&](std::size_t field) {
    if (stated != nullptr) return stated->signature.level_params.size() > family.levels.size();
    return std::any_of(args.begin(), args.end(), [&](Expr arg) {
      return arg.is(ExprKind::bvar) && arg.index() == only.fields.size() - 1 - field;
    });
  };
  for (std::size_t field = 0; field < only.fields.size(); ++field) {
    if (!only.fields[field].is_proof && !is_shown(field)) return false;
  }
  return true;
}

Expr instantiate_as_lean(const Family& family, const Constant& constant, Levels levels) {
  LevelInstance instance(family.scope, constant.params, levels);
  return map_levels(family.scope.terms(), constant.type, std::ref(instance));
}

// Each recursive field goes to that copy of its member which the stated recursor names.
void follow_stated_hypotheses(Family& family) {
  const Recursor* stated = stated_recursor(family);
  if (stated == nullptr || family.members.size() == family.block.types.size()) return;
  const std::vector<Expr> domains = domains_after_params(family, *stated);
  std::size_t minor = 0;
  for (Member& member : family.members) {
    for (Variant& variant : member.variants) {
      const std::size_t position = family.members.size() + minor;
      if (position < domains.size()) follow_hypotheses(family, variant, domains[position], minor++);
    }
  }
}

Occurrences::Occurrences(const Family& family) : family_(family), stated_(stated_recursor(family)) {
  if (stated_ == nullptr) return;
  motives_ = domains_after_params(family, *stated_);
  motives_.resize(std::min<std::size_t>(motives_.size(), stated_->num_motives));
}

Level Occurrences::representative(Level level) {
  Scope& scope = family_.scope;
  for (const Level earlier : representatives_) {
    if (earlier == level ||
        level::is_equal(scope.machine().heap(), scope.eval(earlier), scope.eval(level)))
      return earlier;
  }
  return representatives_.emplace_back(level);
}

Expr Occurrences::key_of(Expr occurrence) {
  if (stated_ == nullptr) return occurrence;
  return map_levels(family_.scope.terms(), occurrence,
                    [&](Level level) { return representative(level); });
}

bool Occurrences::match(Expr key, Expr other) const {
  return stated_ == nullptr ? syntactically_equal(key, other) : alpha_equal(key, other);
}

bool Occurrences::is_stated_at(std::size_t position, Expr key) {
  if (position >= motives_.size()) return false;
  TermStore& terms = family_.scope.terms();
  const std::vector<Expr> binders = telescope_of(motives_[position]).domains;
  const std::span<const Name> own_params = stated_->signature.level_params;
  if (binders.empty() || own_params.size() < family_.levels.size()) return false;

  // The type of the major premise, less its indices, in the block's parameters.
  Expr applied = below_metadata(binders.back());
  for (std::size_t i = 1; i < binders.size() && applied.is(ExprKind::app); ++i)
    applied = applied.fn();
  std::vector<Expr> values = family_.params;
  values.resize(values.size() + position + binders.size() - 1, terms.sort({}));
  applied = instantiate_levels(terms, instantiate(terms, applied, values),
                               own_params.last(family_.levels.size()), family_.levels.span());
  const Expr head = spine_below_metadata(applied).head;
  return head.is(ExprKind::constant) && head.name() == head_of(key).name() &&
         match(key, key_of(applied));
}

}  // namespace leantwin::kernel
