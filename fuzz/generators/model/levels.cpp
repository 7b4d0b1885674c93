#include "fuzz/generators/model/levels.h"

#include "kernel/term/traverse.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kMostLevelParams = 6;
constexpr std::size_t kMostLevelNodes = 2000;

// Values for the parameters of two levels. It abandons levels that are too large to walk as trees.
class Assignment {
 public:
  Assignment(Level left, Level right) {
    collect(left);
    collect(right);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool has_max() const { return has_max_; }
  [[nodiscard]] bool has_open_imax() const { return has_open_imax_; }

  // Parameter i is bit i of `bits`; but if it is `large`, it is beyond every constant.
  void set(std::size_t bits, std::size_t large) {
    for (std::size_t i = 0; i < size_; ++i) {
      values_[i] = i == large ? 2 * kMostLevelNodes : bits >> i & 1U;
    }
  }

  [[nodiscard]] std::size_t value(Level level) const {
    switch (level.kind()) {
      case LevelKind::zero:
        return 0;
      case LevelKind::succ:
        return value(level.pred()) + 1;
      case LevelKind::max:
        return std::max(value(level.lhs()), value(level.rhs()));
      case LevelKind::imax: {
        const std::size_t right = value(level.rhs());
        return right == 0 ? 0 : std::max(value(level.lhs()), right);
      }
      default:
        return values_[position(level)];
    }
  }

 private:
  [[nodiscard]] std::size_t position(Level param) const {
    std::size_t at = 0;
    while (at < size_ && params_[at] != param) ++at;
    return at;
  }

  void collect(Level level) {
    if (++nodes_ > kMostLevelNodes) throw Abandon{};
    if (level.kind() == LevelKind::succ) {
      collect(level.pred());
    } else if (level.kind() == LevelKind::max || level.kind() == LevelKind::imax) {
      has_max_ = true;
      has_open_imax_ |= level.kind() == LevelKind::imax && level.has_param();
      collect(level.lhs());
      collect(level.rhs());
    } else if (level.kind() != LevelKind::zero && position(level) == size_) {
      if (size_ == kMostLevelParams) throw Abandon{};
      params_[size_++] = level;
    }
  }

  std::array<Level, kMostLevelParams> params_{};
  std::array<std::size_t, kMostLevelParams> values_{};
  std::size_t size_ = 0;
  std::size_t nodes_ = 0;
  bool has_max_ = false;
  bool has_open_imax_ = false;
};

Level simplified_max(TermStore& terms, Level left, Level right) {
  if (left.kind() == LevelKind::succ && right.kind() == LevelKind::succ) {
    return terms.succ(simplified_max(terms, left.pred(), right.pred()));
  }
  if (left == Level() || left == right) return right;
  return right == Level() ? left : terms.max(left, right);
}

Level simplified_small(TermStore& terms, Level level) {
  if (level.kind() == LevelKind::succ) return terms.succ(simplified_small(terms, level.pred()));
  if (level.kind() != LevelKind::max && level.kind() != LevelKind::imax) return level;
  const Level left = simplified_small(terms, level.lhs());
  const Level right = simplified_small(terms, level.rhs());
  if (level.kind() == LevelKind::max || never_zero(right)) {
    return simplified_max(terms, left, right);
  }
  const bool absorbed = left == right || left == Level() || left == terms.succ(Level());
  return absorbed || right == Level() ? right : terms.imax(left, right);
}

// Lean drops an operand of `max` only if it is zero, or stands in the other one near its top.
bool stands_in(Level part, Level whole) {
  if (part == whole || part == Level()) return true;
  if (whole.kind() == LevelKind::max) return part == whole.lhs() || part == whole.rhs();
  while (whole.kind() == LevelKind::succ && part != whole) whole = whole.pred();
  return part == whole;
}

Level spelled(TermStore& terms, Level level, std::span<const Name> params, Levels values) {
  if (!level.has_param() || level.kind() == LevelKind::param)
    return instantiate_levels(terms, level, params, values);
  if (level.kind() == LevelKind::succ)
    return terms.succ(spelled(terms, level.pred(), params, values));
  const Level left = spelled(terms, level.lhs(), params, values);
  const Level right = spelled(terms, level.rhs(), params, values);
  if (level.kind() == LevelKind::imax && !never_zero(right)) {
    const bool is_right =
        right == Level() || left == right || left == Level() || left == terms.succ(Level());
    return is_right ? right : terms.imax(left, right);
  }
  if (stands_in(left, right)) return right;
  return stands_in(right, left) ? left : terms.max(left, right);
}

}  // namespace

// Once it is fixed which parameters are zero, a level is a maximum of constants and of parameters
// with offsets. One such is below another if it is at the least point and along each axis.
bool level_leq(Level left, Level right) {
  if (left == right || left == Level()) return true;
  Assignment assignment(left, right);
  for (std::size_t bits = 0; bits < std::size_t{1} << assignment.size(); ++bits) {
    for (std::size_t large = 0; large <= assignment.size(); ++large) {
      assignment.set(bits, large);
      if (assignment.value(left) > assignment.value(right)) return false;
    }
  }
  return true;
}

bool level_equiv(Level left, Level right) {
  return level_leq(left, right) && level_leq(right, left);
}

bool always_zero(Level level) {
  return level.kind() != LevelKind::succ && level_leq(level, Level());
}

bool never_zero(Level level) {
  return Assignment(level, Level()).value(level) > 0;
}

std::size_t small_agreements(Level left, Level right) {
  Assignment assignment(left, right);
  std::size_t count = 0;
  for (std::size_t bits = 0; bits < std::size_t{1} << kMostLevelParams / 2; ++bits) {
    assignment.set(bits, assignment.size());
    if (assignment.value(left) == assignment.value(right)) ++count;
  }
  return count;
}

bool is_plain(Level level) {
  return !level.has_param() || !Assignment(level, Level()).has_open_imax();
}

Level simplified(TermStore& terms, Level level) {
  return Assignment(level, Level()).has_max() ? simplified_small(terms, level) : level;
}

Expr with_simplified_levels(TermStore& terms, Expr term) {
  return replace(terms, term, [&](Expr part, std::uint32_t) {
    if (!part.is(ExprKind::constant)) return Expr();
    std::vector<Level> levels;
    for (const Level level : part.levels()) levels.push_back(simplified(terms, level));
    return terms.constant(part.name(), terms.levels(levels));
  });
}

Expr type_as_lean_spells_it(TermStore& terms, const Signature& signature, Levels levels) {
  const auto spell = [&](Level level) {
    return spelled(terms, level, signature.level_params, levels);
  };
  return replace(terms, signature.type, [&](Expr part, std::uint32_t) {
    if (part.is(ExprKind::sort)) return terms.sort(spell(part.level()));
    if (!part.is(ExprKind::constant)) return Expr();
    std::vector<Level> given;
    for (const Level level : part.levels()) given.push_back(spell(level));
    return terms.constant(part.name(), terms.levels(given));
  });
}

}  // namespace leantwin::fuzz::gen
