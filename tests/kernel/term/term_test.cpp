#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <set>

#include "kernel/term/dependencies.h"
#include "kernel/term/numeral.h"
#include "kernel/term/print.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"
#include "kernel/term/verdict.h"

namespace leantwin {
namespace {

std::uint32_t below(std::uint32_t end) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0U, end));
}

// Indices lie on both sides of each width at which a node changes its layout.
Expr any_term(TermStore& terms, unsigned depth) {
  if (depth == 0) {
    if (below(5) == 0) return terms.constant(terms.name("c"));
    return terms.bvar(below(4) + std::array{0U, 0U, 30U, 62U}[below(4)]);
  }
  const Expr first = any_term(terms, below(depth));
  const Expr second = any_term(terms, depth - 1);
  switch (below(5)) {
    case 0:
      return terms.lam({}, first, second);
    case 1:
      return terms.let({}, first, first, second);
    case 2:
      return terms.proj(terms.name("S"), 1, second);
    default:
      return terms.app(first, second);
  }
}

std::set<std::uint32_t> loose_indices(Expr term) {
  if (term.is(ExprKind::bvar)) return {term.index()};
  std::set<std::uint32_t> indices;
  for_each_child(term, [&](Expr child, std::uint32_t crossed) {
    for (const std::uint32_t index : loose_indices(child)) {
      if (index >= crossed) indices.insert(index - crossed);
    }
  });
  return indices;
}

TEST(TermProperty, CachedRangeAndMaskDescribeTheLooseIndices) {
  EXPECT_TRUE(rc::check([] {
    TermStore terms;
    const Expr term = any_term(terms, 6);
    const std::set<std::uint32_t> indices = loose_indices(term);
    RC_ASSERT(term.loose_range() == (indices.empty() ? 0 : *indices.rbegin() + 1));
    for (std::uint32_t index = 0; index < 70; ++index) {
      RC_ASSERT(has_loose_index(term, index) == indices.contains(index));
      if (index < kMaskWidth && indices.contains(index)) {
        RC_ASSERT((term.loose_mask() >> index & 1U) == 1U);
      }
    }
  }));
}

TEST(TermProperty, LiftingMovesJustTheIndicesFromItsCutOff) {
  EXPECT_TRUE(rc::check([] {
    TermStore terms;
    const Expr term = any_term(terms, 5);
    const std::uint32_t amount = below(40);
    const std::uint32_t from = below(4);
    std::set<std::uint32_t> expected;
    for (const std::uint32_t index : loose_indices(term)) {
      expected.insert(index < from ? index : index + amount);
    }
    RC_ASSERT(loose_indices(lift(terms, term, amount, from)) == expected);
  }));
}

TEST(TermProperty, SubstitutionUndoesLiftingAndComposes) {
  EXPECT_TRUE(rc::check([] {
    TermStore terms;
    const Expr term = any_term(terms, 5);
    const Expr outer = any_term(terms, 2);
    const Expr inner = any_term(terms, 2);
    RC_ASSERT(
        alpha_equal(instantiate(terms, lift(terms, term, 2), std::array{outer, inner}), term));
    const Expr halfway = instantiate(terms, term, std::array{lift(terms, inner, 1)});
    RC_ASSERT(alpha_equal(instantiate(terms, halfway, std::array{outer}),
                          instantiate(terms, term, std::array{outer, inner})));
  }));
}

TEST(Term, AbstractionUndoesInstantiationByFreeVariables) {
  TermStore terms;
  const std::array fvars{terms.fvar(terms.name("x")), terms.fvar(terms.name("y"))};
  const Expr open =
      terms.lam(terms.name("z"), terms.bvar(1), terms.app(terms.bvar(0), terms.bvar(1)));
  const Expr named = instantiate(terms, open, fvars);
  EXPECT_EQ(to_string(named), "fun (z : x) => z y");
  EXPECT_TRUE(alpha_equal(abstract(terms, named, fvars), open));
}

TEST(Term, NoBinderClosesAnIndexPastThePackedRange) {
  TermStore terms;
  for (const std::uint32_t index : {kSaturatedRange - 1, kSaturatedRange, UINT32_MAX}) {
    const Expr term = terms.lam({}, terms.sort({}), terms.bvar(index));
    EXPECT_EQ(term.loose_range(), kSaturatedRange);
    EXPECT_TRUE(has_loose_index(term, index - 1));
  }
}

TEST(Term, TraversalsKeepSharingAndWorkAtAnyDepth) {
  TermStore terms;
  Expr term = terms.bvar(0);
  for (int i = 0; i < 100'000; ++i) term = terms.app(term, term);
  const Expr lifted = lift(terms, term, 1);
  EXPECT_EQ(lifted.fn(), lifted.arg());
  EXPECT_TRUE(alpha_equal(instantiate(terms, lifted, std::array{terms.sort({})}), term));
  EXPECT_LT(to_string(term).size(), 2 * kReadableSize);
}

TEST(TermStore, InternsNamesAndLevelsAcrossARewind) {
  TermStore terms;
  const Name kept = terms.name("Nat.add");
  const TermStore::Mark mark = terms.mark();
  for (std::uint64_t i = 0; i < 5000; ++i) terms.param(terms.numbered(kept, i));
  terms.rewind(mark);
  EXPECT_EQ(terms.mark(), mark);
  EXPECT_EQ(terms.name(terms.name("Nat"), "add"), kept);
  EXPECT_EQ(to_string(terms.param(terms.numbered(kept, 7))), "Nat.add.7");
  EXPECT_NE(terms.numbered(kept, 7), terms.name(kept, "7"));
  EXPECT_TRUE(kept.is("Nat.add"));
  EXPECT_FALSE(kept.is("add"));
  EXPECT_FALSE(terms.name({}, "Nat.add").is("Nat.add"));
}

TEST(TermStore, KeepsNumeralsOfAnySize) {
  TermStore terms;
  const mpz_class big = (mpz_class(1) << 200U) + 5;
  EXPECT_EQ(nat_value(nat_literal(terms, big)), big);
  EXPECT_TRUE(terms.nat(0).limbs().empty());
}

TEST(Print, KeepsTextFromAFileHarmless) {
  TermStore terms;
  EXPECT_EQ(to_string(terms.name({}, "a\x1b[2J")), "«a\\u001b[2J»");
  EXPECT_EQ(printable("α\xff"), "α\\xff");
}

TEST(Stack, PassesExceptionsUpThroughItsSegments) {
  const auto descend = [](const auto& self, int depth) -> int {
    if (depth == 0) throw std::range_error("bottom");
    return with_stack(std::size_t{20} << static_cast<unsigned>(23 - depth),
                      [&] { return self(self, depth - 1); });
  };
  EXPECT_THROW(descend(descend, 3), std::range_error);
}

TEST(Dependencies, IncludeWhatATermNeedsWithoutNamingIt) {
  TermStore terms;
  const Expr value = terms.proj(terms.name("S"), 0, terms.string("a"));
  const auto needed =
      dependencies(terms, Definition{.signature = {{}, {}, terms.sort({})}, .value = value});
  for (const char* name : {"S", "Nat", "Char.ofNat", "String.mk", "List.nil"}) {
    EXPECT_EQ(std::count(needed.begin(), needed.end(), terms.name(name)), 1) << name;
  }
}

TEST(Verdict, EachReasonHasACodeOfItsOwn) {
  for (const Reason reason : all_reasons()) EXPECT_EQ(parse_reason(to_string(reason)), reason);
  EXPECT_EQ(to_string(Reason::bad_quotient), "bad-quotient");
  EXPECT_EQ(outcome_of(Reason::bad_quotient), Outcome::reject);
  EXPECT_EQ(outcome_of(Reason::step_budget), Outcome::decline);
}

}  // namespace
}  // namespace leantwin
