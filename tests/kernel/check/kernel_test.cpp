// The library interface, the limits and the scheduler. The corpus tests the rules.
#include "kernel/check/kernel.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "kernel/check/scheduler.h"
#include "tests/kernel/check/fixture.h"

namespace leantwin::kernel {
namespace {

TEST_F(KernelTest, AnswersQueriesInAContextWithALet) {
  const LocalContext context{{terms.name("u")},
                             {{terms.name("α"), term("Sort u")},
                              {terms.name("a"), term("#fvar α")},
                              {terms.name("n"), term("Nat"), term("Nat.add 2 3")}}};
  EXPECT_EQ(to_string(kernel.infer(term("rfl.{u} (#fvar α) (#fvar a)"), context)), "Eq.{u} α a a");
  EXPECT_EQ(to_string(kernel.whnf_core(term("#fvar n"), context)), "Nat.add 2 3");
  EXPECT_EQ(to_string(kernel.whnf(term("#fvar n"), context)), "5");
  EXPECT_TRUE(kernel.is_def_eq(term("#fvar n"), term("Nat.succ 4"), context));
  EXPECT_FALSE(kernel.is_def_eq(term("#fvar n"), term("6"), context));
  EXPECT_THROW(kernel.infer(term("#fvar n")), QueryError);
}

TEST_F(KernelTest, AnUncheckedTypeDoesNotAnswerACheckingQuery) {
  const Expr wrong = term("Nat.succ Bool.true");
  EXPECT_EQ(to_string(kernel.infer_unchecked(wrong)), "Nat");
  EXPECT_THROW(kernel.infer(wrong), QueryError);
}

TEST_F(KernelTest, ReadsBackADependentFunctionType) {
  EXPECT_EQ(to_string(kernel.infer(term("fun (n : Nat) => rfl.{1} Nat n"))),
            "∀ (n : Nat), Eq.{1} Nat n n");
}

TEST_F(KernelTest, ARejectionShowsTheTermsAtFault) {
  const Verdict verdict = add("def f (b : Bool) : Nat := Nat.succ b");
  ASSERT_EQ(verdict.reason, Reason::argument_mismatch);
  EXPECT_EQ(verdict.exhibits.at(0).text, "b");
  EXPECT_EQ(verdict.exhibits.at(1).text, "Bool");
  EXPECT_EQ(verdict.exhibits.at(2).text, "Nat");
}

TEST_F(KernelTest, PopForgetsConstantsAndFailures) {
  kernel.push();
  EXPECT_EQ(add("def x : Nat := Bool.true  def y : Nat := x").reason, Reason::depends_on_failure);
  kernel.pop();
  EXPECT_EQ(add("example : Nat := x").reason, Reason::unknown_constant);
  EXPECT_TRUE(add("def x : Nat := 1  def y : Nat := x").accepted());
}

TEST_F(KernelTest, AcceleratesEachOperationOfThePrelude) {
  kernel.set_options({.max_steps = 100});
  for (const char* operation :
       {"add", "sub", "mul", "div", "mod", "gcd", "land", "lor", "xor", "shiftRight"}) {
    const Expr call = term(fmt::format("Nat.{} 0xfedcba9876543210fedcba 0x123456789", operation));
    EXPECT_TRUE(kernel.whnf(call).is(ExprKind::nat)) << operation;
  }
  EXPECT_EQ(to_string(kernel.whnf(term("Nat.sub (Nat.pow 2 200) (Nat.shiftLeft 1 200)"))), "0");
}

TEST_F(KernelTest, EachLimitDeclines) {
  add(kCountDown);
  EXPECT_EQ(add("example : Eq.{1} Nat (Nat.pow 3 0x1000000000) 1 := rfl.{1} Nat 1").reason,
            Reason::numeral_limit);
  kernel.set_options({.max_steps = 1000});
  EXPECT_EQ(count_down(1000).reason, Reason::step_budget);
  kernel.set_options({.max_memory_bytes = 20'000});
  EXPECT_EQ(count_down(1000).reason, Reason::memory_limit);
  kernel.set_options({.max_depth = 2});
  EXPECT_EQ(count_down(1).reason, Reason::depth_limit);
}

TEST_F(KernelTest, ALongComputationRunsInBoundedMemory) {
  add(kCountDown);
  kernel.set_options({.max_memory_bytes = std::size_t{40} << 20U});
  EXPECT_TRUE(count_down(200'000).accepted());
}

TEST_F(KernelTest, ChecksAHundredThousandLiveBinders) {
  constexpr std::uint32_t kCount = 100'000;
  const Expr nat = term("Nat");
  Expr type = nat;
  Expr value = term("0");
  for (std::uint32_t i = 0; i < kCount; ++i)
    value = terms.app(term("Nat.add"), {value, terms.bvar(i)});
  for (std::uint32_t i = 0; i < kCount; ++i) {
    type = terms.pi({}, nat, type);
    value = terms.lam({}, nat, value);
  }
  EXPECT_TRUE(
      kernel.add_decl(Definition{.signature = {terms.name("sum"), {}, type}, .value = value})
          .accepted());
}

TEST_F(KernelTest, ClaimsComeWithTheirContext) {
  std::vector<std::string> claims;
  kernel.set_options({.on_claim = [&](const Claim& claim) {
    if (claim.kind != Claim::Kind::infer || claim.context.entries.size() != 1) return;
    claims.push_back(to_string(claim.subject) + " : " + to_string(claim.answer));
  }});
  add("def f (n : Nat) : Nat := Nat.succ n");
  EXPECT_EQ(claims, (std::vector<std::string>{"n : Nat", "Nat.succ n : Nat"}));
}

TEST_F(KernelTest, CompletesEvenABlockThatItWouldReject) {
  const auto block = std::get<InductiveBlock>(
      io::parse_twin(terms, "inductive T : Type where | mk (f : T → Nat) : T").front());
  const InductiveBlock completed = kernel.complete(block);
  EXPECT_EQ(completed.recursors.value_or(std::vector<Recursor>()).at(0).rules.size(), 1U);
  EXPECT_EQ(completed.constructors.at(0).num_fields, 1U);
  EXPECT_EQ(kernel.add_decl(completed).reason, Reason::non_positive);
}

std::vector<Reason> reasons_for(const std::string& text, const Options& options, unsigned threads) {
  TermStore terms;
  std::vector<Reason> reasons;
  check_all(terms, *io::read_twin(terms, text, "test.twin"), options, threads,
            [&](const Checked& checked) {
              reasons.push_back(checked.verdict.reason);
              return Next::proceed;
            });
  return reasons;
}

TEST(Scheduler, VerdictsDoNotDependOnTheThreads) {
  std::string text = "axiom A : Type  axiom d0 : A  def bad : A := A\n";
  std::vector expected{Reason::none, Reason::none, Reason::value_mismatch};
  for (int i = 1; i <= 3000; ++i) {
    text += fmt::format("def d{} : A := d{}\n", i, i - 1);
    expected.push_back(Reason::none);
    if (i % 700 != 0) continue;
    text += fmt::format("def user{0} : A := bad  def loop{0} : A := loop{0}\n", i);
    expected.insert(expected.end(), {Reason::depends_on_failure, Reason::unknown_constant});
  }
  for (const unsigned threads : {1U, 2U, 5U}) EXPECT_EQ(reasons_for(text, {}, threads), expected);
}

TEST(Scheduler, ChecksAMutualUnsafeBlockOnlyOnRequest) {
  const std::string text = R"(axiom A : Type
                              @[all [f, g]] unsafe def f : A := g
                              @[all [f, g]] unsafe def g : A := f
                              def user : A := f)";
  EXPECT_EQ(reasons_for(text, {}, 1),
            (std::vector{Reason::none, Reason::not_safe, Reason::not_safe, Reason::unsafe_use}));
  EXPECT_EQ(reasons_for(text, {.check_unsafe = true}, 1),
            (std::vector{Reason::none, Reason::none, Reason::none, Reason::unsafe_use}));
}

}  // namespace
}  // namespace leantwin::kernel
