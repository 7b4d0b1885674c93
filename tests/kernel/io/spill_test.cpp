#include "kernel/io/spill.h"

#include <gtest/gtest.h>

#include <cstdlib>

namespace leantwin::io {
namespace {

constexpr std::size_t kSmallWindow = std::size_t{4} << 20U;
constexpr std::uint64_t kChainLength = 400'000;

// The numbers in order, as the arguments of one application.
Expr chain_while_spilling(TermStore& terms, TermSpill& spill) {
  Expr chain = terms.constant(terms.name("head"));
  for (std::uint64_t number = 1; number <= kChainLength; ++number) {
    chain = terms.app(chain, terms.nat(number));
    spill.update();
  }
  return chain;
}

void expect_whole_chain(TermStore& terms, Expr chain) {
  std::uint64_t number = kChainLength;
  for (; chain.is(ExprKind::app) && chain.arg().limbs()[0] == number; --number) chain = chain.fn();
  ASSERT_EQ(number, 0U);
  EXPECT_EQ(chain.name(), terms.name("head"));
}

TEST(TermSpill, OldTermsLeaveMemoryAndStayUsable) {
  TermStore terms;
  const TermStore::Mark start = terms.mark();
  TermSpill spill(terms, kSmallWindow);
  expect_whole_chain(terms, chain_while_spilling(terms, spill));
  if (spill.spilled_bytes() == 0) GTEST_SKIP() << "the temporary folder is on no disk";
  EXPECT_LE(terms.bytes() - spill.spilled_bytes(), kSmallWindow);

  terms.rewind(start);
  expect_whole_chain(terms, chain_while_spilling(terms, spill));
}

TEST(TermSpillDeathTest, WithNoFolderTheTermsStay) {
  const auto spill_nowhere = [] {
    ::setenv("TMPDIR", "/no/such/folder", 1);  // NOLINT(concurrency-mt-unsafe)
    TermStore terms;
    TermSpill spill(terms, kSmallWindow);
    expect_whole_chain(terms, chain_while_spilling(terms, spill));
    std::_Exit(spill.spilled_bytes() == 0 && !::testing::Test::HasFailure() ? 0 : 1);
  };
  EXPECT_EXIT(spill_nowhere(), ::testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace leantwin::io
