#include "fuzz/generators/syntax/spellings.h"

namespace leantwin::fuzz::gen {
namespace {

bool is_binary(Level level) {
  return level.kind() == LevelKind::max || level.kind() == LevelKind::imax;
}

Level combined(TermStore& terms, LevelKind kind, Level left, Level right) {
  return kind == LevelKind::max ? terms.max(left, right) : terms.imax(left, right);
}

// The descent stops with even odds at each node, so it is shallow on any level.
template <class Change>
Level changed_somewhere(TermStore& terms, Entropy& entropy, Level level, const Change& change) {
  const auto descend = [&](Level part) { return changed_somewhere(terms, entropy, part, change); };
  if (entropy.one_in(2)) {
    if (level.kind() == LevelKind::succ) return terms.succ(descend(level.pred()));
    if (is_binary(level)) {
      return entropy.one_in(2) ? combined(terms, level.kind(), descend(level.lhs()), level.rhs())
                               : combined(terms, level.kind(), level.lhs(), descend(level.rhs()));
    }
  }
  return change(level);
}

// A law that depends on the level's shape, or the level itself.
Level rearranged(TermStore& terms, Entropy& entropy, Level level) {
  if (level.kind() == LevelKind::succ) {
    const Level inner = level.pred();
    if (inner.kind() != LevelKind::max) return terms.max(inner, level);
    return terms.max(terms.succ(inner.lhs()), terms.succ(inner.rhs()));
  }
  if (!is_binary(level)) return level;
  const Level a = level.lhs();
  const Level b = level.rhs();
  if (level.kind() == LevelKind::max) {
    if (b.kind() == LevelKind::succ && entropy.one_in(2)) return terms.imax(a, b);
    if (b.kind() == LevelKind::max) return terms.max(terms.max(a, b.lhs()), b.rhs());
    return entropy.one_in(4) ? terms.max(terms.imax(a, b), a) : terms.max(b, a);
  }
  switch (b.kind()) {
    case LevelKind::succ:
      return terms.max(a, b);
    case LevelKind::max:
      return terms.max(terms.imax(a, b.lhs()), terms.imax(a, b.rhs()));
    case LevelKind::imax:
      return terms.max(terms.imax(a, b.rhs()), b);
    default:
      // Where `b` is not zero, it is at least one.
      if (entropy.one_in(3)) return terms.imax(terms.max(terms.succ(Level()), a), b);
      return entropy.one_in(2) ? terms.imax(level, b) : terms.max(level, b);
  }
}

}  // namespace

Level level_number(TermStore& terms, std::size_t number) {
  Level level;
  while (number-- > 0) level = terms.succ(level);
  return level;
}

Level random_level(TermStore& terms, Entropy& entropy, std::span<const Name> params, int depth) {
  if (depth <= 0 || entropy.one_in(5)) {
    if (!params.empty() && entropy.percent(70)) return terms.param(entropy.pick(params));
    return level_number(terms, entropy.below(3));
  }
  const Level left = random_level(terms, entropy, params, depth - 1);
  if (entropy.one_in(3)) return terms.succ(left);
  const Level right = random_level(terms, entropy, params, depth - 1);
  return entropy.one_in(2) ? terms.max(left, right) : terms.imax(left, right);
}

Level respelled(TermStore& terms, Entropy& entropy, Level level, std::span<const Name> params) {
  return changed_somewhere(terms, entropy, level, [&](Level part) {
    if (part == Level() && entropy.one_in(2)) {
      return terms.imax(random_level(terms, entropy, params, 1), part);
    }
    switch (entropy.below(10)) {
      case 0:
        return terms.max(part, part);
      case 1:
        return terms.max(Level(), part);
      case 2:
        return terms.max(part, Level());
      case 3:
        return terms.imax(level_number(terms, entropy.below(2)), part);
      case 4:
        return terms.imax(part, part);
      default:
        return rearranged(terms, entropy, part);
    }
  });
}

Level nudged(TermStore& terms, Entropy& entropy, Level level, std::span<const Name> params) {
  return changed_somewhere(terms, entropy, level, [&](Level part) {
    if (part.kind() == LevelKind::succ && entropy.one_in(2)) return part.pred();
    if (is_binary(part) && entropy.percent(60)) {
      const LevelKind other = part.kind() == LevelKind::max ? LevelKind::imax : LevelKind::max;
      return entropy.pick({part.lhs(), part.rhs(), combined(terms, other, part.lhs(), part.rhs()),
                           combined(terms, part.kind(), part.rhs(), part.lhs())});
    }
    const Level atom = random_level(terms, entropy, params, 0);
    return entropy.pick({terms.succ(part), terms.succ(part), atom, terms.max(part, atom),
                         terms.imax(part, atom), terms.imax(atom, part)});
  });
}

}  // namespace leantwin::fuzz::gen
