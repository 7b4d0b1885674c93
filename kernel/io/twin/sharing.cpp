#include "kernel/io/twin/sharing.h"

#include <algorithm>
#include <vector>

#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin {
namespace {

// A term that is open, or that is applied to more arguments, is harder to read behind a label, so
// it must be longer to get one.
constexpr std::size_t kShortWhole = 80;
constexpr std::size_t kShortPart = 200;
constexpr std::size_t kLabelWidth = 4;
constexpr std::size_t kWidest = 1000;

std::uint32_t clamped_width(std::size_t width) {
  return static_cast<std::uint32_t>(std::clamp<std::size_t>(width, 1, kWidest));
}

bool has_operands(Level level) {
  return level.kind() == LevelKind::max || level.kind() == LevelKind::imax;
}

}  // namespace

void Sharing::count(Expr root) {
  for (std::vector<Expr> work{root}; !work.empty();) {
    const Expr term = work.back();
    work.pop_back();
    if (terms_[term].uses++ > 0) continue;
    if (term.is(ExprKind::app)) terms_[term.fn()].is_applied = true;
    if (term.is(ExprKind::sort)) count(term.level());
    if (term.is(ExprKind::constant)) {
      for (const Level level : term.levels()) count(level);
    }
    for_each_child(term, [&](Expr child, std::uint32_t) { work.push_back(child); });
  }
}

void Sharing::count(Level level) {
  const Level base = split(level).base;
  if (levels_[base].uses++ > 0 || !has_operands(base)) return;
  deep([&] {
    count(base.lhs());
    count(base.rhs());
  });
}

LevelOffset Sharing::split(Level level) {
  std::vector<Level> above;
  for (; level.kind() == LevelKind::succ && !offsets_.contains(level); level = level.pred()) {
    above.push_back(level);
  }
  LevelOffset offset = level.kind() == LevelKind::succ ? offsets_.at(level) : LevelOffset{level};
  for (auto at = above.rbegin(); at != above.rend(); ++at) {
    ++offset.amount;
    offsets_.emplace(*at, offset);
  }
  return offset;
}

bool Sharing::is_labelled(Expr term) {
  const Usage& usage = measured(term);
  const bool is_part = !term.is_closed() || (usage.is_applied && term.is(ExprKind::app));
  return usage.uses > 1 && usage.width > (is_part ? kShortPart : kShortWhole);
}

bool Sharing::is_labelled(Level level) {
  const Usage& usage = measured(level);
  return usage.uses > 1 && usage.width > kShortWhole;
}

std::size_t Sharing::width(Expr term) {
  return is_labelled(term) ? kLabelWidth : measured(term).width;
}

std::size_t Sharing::width(Level level) {
  const Level base = split(level).base;
  return (is_labelled(base) ? kLabelWidth : measured(base).width) + (base == level ? 0 : 2);
}

std::size_t Sharing::width(Name name) {
  std::size_t total = 0;
  for (; !name.is_anonymous() && total < kWidest; name = name.prefix()) {
    total += 1 + (name.is_string() ? name.text().size() : 2);
  }
  return total;
}

std::size_t Sharing::own_width(Expr term) {
  switch (term.kind()) {
    case ExprKind::bvar:
      return 2;
    case ExprKind::sort:
      return 5 + width(term.level());
    case ExprKind::constant: {
      std::size_t total = width(term.name());
      for (const Level level : term.levels()) total += 2 + width(level);
      return total;
    }
    case ExprKind::app:
      return term.arg().is(ExprKind::app) ? 3 : 1;
    case ExprKind::nat:
      return term.limbs().size() <= 1 ? 3 : 20 * term.limbs().size();
    case ExprKind::string:
      return 2 + term.text().size();
    case ExprKind::fvar:
    case ExprKind::mvar:
    case ExprKind::proj:
      return 5 + width(term.name());
    default:
      return 12;
  }
}

const Sharing::Usage& Sharing::measured(Expr term) {
  Usage& usage = terms_.at(term);
  if (usage.width != 0) return usage;
  std::size_t total = own_width(term);
  for_each_child(term,
                 [&](Expr child, std::uint32_t) { total += deep([&] { return width(child); }); });
  usage.width = clamped_width(total);
  return usage;
}

const Sharing::Usage& Sharing::measured(Level level) {
  Usage& usage = levels_.at(level);
  if (usage.width != 0) return usage;
  if (has_operands(level)) {
    usage.width = clamped_width(deep([&] { return 7 + width(level.lhs()) + width(level.rhs()); }));
  } else {
    usage.width = clamped_width(level.kind() == LevelKind::zero ? 1 : width(level.name()));
  }
  return usage;
}

}  // namespace leantwin::io::twin
