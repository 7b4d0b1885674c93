// Levels, lifting and substitution, against the plainest definitions of each.
#include <map>

#include "tests/spec/world.h"

namespace leantwin::spec {
namespace {

constexpr std::uint32_t kParams = 3;

std::uint32_t value_of(const Terms& terms, VLevel level, std::span<const std::uint32_t> values) {
  const LevelKind kind = terms.kind(level);
  if (kind == LevelKind::zero) return 0;
  if (kind == LevelKind::param) return values[terms.index(level)];
  const std::uint32_t left = value_of(terms, terms.left(level), values);
  if (kind == LevelKind::succ) return left + 1;
  const std::uint32_t right = value_of(terms, terms.right(level), values);
  return kind == LevelKind::imax && right == 0 ? 0 : std::max(left, right);
}

// No offset in a level of depth 4 reaches 6, so a larger value tells nothing new.
bool at_most_by_brute_force(const Terms& terms, VLevel left, VLevel right) {
  constexpr std::uint32_t kValues = 7;
  for (std::uint32_t code = 0; code < kValues * kValues * kValues; ++code) {
    const std::array values{code % kValues, code / kValues % kValues, code / kValues / kValues};
    if (value_of(terms, left, values) > value_of(terms, right, values)) return false;
  }
  return true;
}

RC_GTEST_PROP(SpecLevels, OrderIsThatOfEveryAssignment, ()) {
  VEnv env;
  for (int round = 0; round < 30; ++round) {
    const VLevel left = random_level(env.terms(), kParams, below(5));
    const VLevel right = random_level(env.terms(), kParams, 4);
    RC_ASSERT(env.order().at_most(left, right) == at_most_by_brute_force(env.terms(), left, right));
  }
}

RC_GTEST_PROP(SpecLevels, SubstitutionCommutesWithEvaluation, ()) {
  VEnv env;
  Terms& terms = env.terms();
  const std::array values{below(4), below(4), below(4)};
  std::vector<VLevel> levels;
  std::vector<std::uint32_t> inner;
  for (std::uint32_t i = 0; i < kParams; ++i) {
    levels.push_back(random_level(terms, kParams, 2));
    inner.push_back(value_of(terms, levels.back(), values));
  }
  const VLevel level = random_level(terms, kParams, 4);
  RC_ASSERT(value_of(terms, terms.instantiate_levels(level, terms.levels(levels)), values) ==
            value_of(terms, level, inner));
}

// Ill typed, with indices on both sides of the width of a mask.
VExpr raw_term(Terms& terms, std::uint32_t depth) {
  const std::uint32_t choice = below(depth == 0 ? 3 : 9);
  if (choice < 2) return terms.bvar(below(choice == 0 ? 4 : 80));
  if (choice == 2) return terms.sort(random_level(terms, kParams, 1));
  const VExpr first = raw_term(terms, depth - 1);
  const VExpr second = choice == 3 ? first : raw_term(terms, depth - 1);
  if (choice % 3 == 0) return terms.lam(first, second);
  return choice == 4 ? terms.forall(first, second) : terms.app(first, second);
}

template <class OnIndex>
VExpr map_indices(Terms& terms, VExpr term, std::uint32_t depth, const OnIndex& on_index) {
  const Kind kind = terms.kind(term);
  if (kind == Kind::bvar) return on_index(terms.index(term), depth);
  if (kind == Kind::sort) return term;
  const VExpr first = map_indices(terms, terms.fn(term), depth, on_index);
  if (kind == Kind::app)
    return terms.app(first, map_indices(terms, terms.arg(term), depth, on_index));
  return close_over(terms, kind, std::array{first},
                    map_indices(terms, terms.body(term), depth + 1, on_index));
}

VExpr plain_lift(Terms& terms, VExpr term, std::uint32_t amount, std::uint32_t cutoff) {
  return map_indices(terms, term, cutoff, [&](std::uint32_t index, std::uint32_t depth) {
    return terms.bvar(index < depth ? index : index + amount);
  });
}

VExpr plain_substitute(Terms& terms, VExpr term, VExpr value) {
  return map_indices(terms, term, 0, [&](std::uint32_t index, std::uint32_t depth) {
    if (index == depth) return plain_lift(terms, value, depth, 0);
    return terms.bvar(index < depth ? index : index - 1);
  });
}

RC_GTEST_PROP(SpecTerms, LiftingIsThePlainOne, ()) {
  VEnv env;
  Terms& terms = env.terms();
  const VExpr term = raw_term(terms, 5);
  const std::uint32_t amount = 1 + below(40);
  for (const std::uint32_t cutoff : {0U, 1U, below(6)})
    RC_ASSERT(terms.lift(term, amount, cutoff) == plain_lift(terms, term, amount, cutoff));
  RC_ASSERT(terms.lower(plain_lift(terms, term, amount, 0), amount) == term);
  RC_ASSERT(strengthen(terms, terms.lift(term, amount), amount).value() == term);
  RC_ASSERT(
      !strengthen(terms, terms.app(terms.lift(term, amount), terms.bvar(amount - 1)), amount));
}

// What is remembered of one copy of a term serves the copies at other depths.
RC_GTEST_PROP(SpecTerms, CopiesAtManyDepthsStayApart, ()) {
  VEnv env;
  Terms& terms = env.terms();
  std::vector<VExpr> pool{raw_term(terms, 3), raw_term(terms, 3)};
  for (int round = 0; round < 40; ++round) {
    const VExpr term = pool[below(pool.size())];
    const VExpr other = pool[below(2)];
    const std::uint32_t amount = 1 + below(3);
    const std::uint32_t cutoff = below(4);
    const VExpr lifted = plain_lift(terms, term, amount, 0);
    if (below(2) == 0) RC_ASSERT(terms.lower(lifted, amount) == term);
    RC_ASSERT(terms.lift(term, amount, cutoff) == plain_lift(terms, term, amount, cutoff));
    RC_ASSERT(terms.instantiate(term, std::array{other}) == plain_substitute(terms, term, other));
    pool.push_back(below(3) == 0 ? terms.lam(other, lifted) : lifted);
  }
}

TEST(SpecTerms, ACopyIsLoweredWithoutWork) {
  VEnv env;
  Terms& terms = env.terms();
  VExpr term = terms.bvar(0);
  for (std::uint32_t i = 0; i < 100; ++i) term = terms.app(term, terms.bvar(i % 7));
  const VExpr near = terms.lift(term, 3);
  const VExpr far = terms.lift(terms.lift(term, 5), 9, 2);
  const std::uint64_t before = env.budget().steps();
  EXPECT_EQ(terms.lower(far, 11), near);
  EXPECT_EQ(env.budget().steps(), before);
  EXPECT_THROW(terms.lower(terms.lam(far, near), 3), Misuse);
}

RC_GTEST_PROP(SpecTerms, SubstitutingManyIsSubstitutingEach, ()) {
  VEnv env;
  Terms& terms = env.terms();
  const VExpr term = raw_term(terms, 5);
  const std::array values{raw_term(terms, 2), raw_term(terms, 2)};
  const VExpr last = plain_substitute(terms, term, plain_lift(terms, values[1], 1, 0));
  RC_ASSERT(terms.instantiate(term, values) == plain_substitute(terms, last, values[0]));
}

RC_GTEST_PROP(SpecTerms, RangeIsExactAndMaskMissesNothing, ()) {
  VEnv env;
  Terms& terms = env.terms();
  const VExpr term = raw_term(terms, 5);
  std::uint32_t range = 0;
  map_indices(terms, term, 0, [&](std::uint32_t index, std::uint32_t depth) {
    if (index < depth) return term;
    range = std::max(range, index - depth + 1);
    RC_ASSERT((terms.loose_mask(term) >> std::min(index - depth, 63U) & 1U) == 1U);
    return term;
  });
  RC_ASSERT(terms.loose_range(term) == range);
}

TEST(SpecTerms, WorkOnASharedTermFollowsItsDag) {
  VEnv env;
  env.budget().restart({.steps = 100'000});
  Terms& terms = env.terms();
  const auto tower = [&](std::uint32_t index) {
    VExpr term = terms.bvar(index);
    for (int i = 0; i < 100; ++i) term = terms.app(term, term);
    return term;
  };
  EXPECT_EQ(terms.lift(tower(0), 5), tower(5));
  EXPECT_EQ(terms.instantiate(tower(0), std::array{terms.bvar(7)}), tower(7));
}

RC_GTEST_PROP(SpecTerms, NumeralsKeepTheirValue, (std::uint64_t high, std::uint64_t low)) {
  VEnv env;
  const mpz_class value = (mpz_class(high) << below(100)) + low;
  RC_ASSERT(env.terms().value(env.terms().numeral(value)) == value);
  RC_ASSERT(env.terms().numeral(value) != env.terms().numeral(value + 1));
}

RC_GTEST_PROP(SpecTable, BehavesAsAMap, ()) {
  Table table(16);  // so that it grows, and keys collide
  std::map<std::uint32_t, std::uint32_t> model;
  for (std::uint32_t step = 1; step < 600; ++step) {
    const std::uint32_t key = below(400);
    RC_ASSERT(table.find({key, 1, key % 3}) == (model.contains(key) ? model[key] : Table::kAbsent));
    if (step % 499 == 0) {
      table.clear();
      model.clear();
    } else if (step % 2 == 0 && model.erase(key) > 0) {
      table.erase({key, 1, key % 3});
    } else {
      table.insert({key, 1, key % 3}, model[key] = step);
    }
  }
}

}  // namespace
}  // namespace leantwin::spec
