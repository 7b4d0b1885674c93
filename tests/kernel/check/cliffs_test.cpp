// What Lean checks quickly must take few steps. Each budget is far below what the slow way needs.
#include "tests/kernel/check/fixture.h"

namespace leantwin::kernel {
namespace {

class KernelCliffs : public KernelTest {
 protected:
  KernelCliffs() {
    add(kCountDown);
    add(R"(def slow (n : Nat) : Nat := cond.{1} Nat (down 1000000000) n 0
           def is_zero (n : Nat) : Bool :=
             Nat.rec.{1} (fun (_ : Nat) => Bool) Bool.true (fun (_ : Nat) (_ : Bool) => Bool.false) n
           abbrev second (α : Type) (n : Nat) (a : α) : α := a)");
    kernel.set_options({.max_steps = 200'000});
  }

  Reason by_rfl(std::string_view binders, std::string_view type, std::string_view left,
                std::string_view right) {
    return add(fmt::format("example {0} : Eq.{{1}} ({1}) ({2}) ({3}) := Eq.refl.{{1}} ({1}) ({2})",
                           binders, type, left, right))
        .reason;
  }
};

TEST_F(KernelCliffs, ADiscardedArgumentIsNotComputed) {
  add("def drop (n : Nat) : Nat := 0");
  EXPECT_EQ(by_rfl("", "Nat", "drop (slow 1)", "drop (slow 2)"), Reason::none);
}

TEST_F(KernelCliffs, ADiscardedPowerIsNotComputed) {
  kernel.set_options({.max_memory_bytes = std::size_t{1} << 20U});
  EXPECT_EQ(by_rfl("(x : Nat)", "Nat", "second Nat (Nat.pow 3 100000000) x", "second Nat 1 x"),
            Reason::none);
  EXPECT_EQ(by_rfl("", "Nat", "Nat.pow 3 100000000", "1"), Reason::memory_limit);
}

TEST_F(KernelCliffs, ARefusalDoesNotWaitForADiscardedArgument) {
  for (const std::string_view type : {"Prod.{0, 0} Nat Nat", "Nat → Nat"}) {
    EXPECT_EQ(
        by_rfl(fmt::format("(p q : {})", type), type, fmt::format("second ({}) (slow 1) p", type),
               fmt::format("second ({}) (slow 2) q", type)),
        Reason::value_mismatch);
  }
  EXPECT_EQ(by_rfl("(p q : Nat)", "Bool", "second Bool (slow 1) (is_zero p)",
                   "second Bool (slow 2) (is_zero q)"),
            Reason::value_mismatch);
}

TEST_F(KernelCliffs, ManyWrongGuessesInOneDeclarationAreEachCheap) {
  add("def far (n : Nat) : Nat := cond.{1} Nat (down (Nat.mul (Nat.succ n) 1000000)) 0 0");
  std::string lets;
  for (int i = 0; i < 100; ++i) {
    lets += fmt::format(
        "let h : Eq.{{1}} Nat (second Nat (far {0}) 0) (second Nat 7 0) := "
        "Eq.refl.{{1}} Nat (second Nat (far {0}) 0); ",
        i);
  }
  EXPECT_TRUE(add("example : True := " + lets + "True.intro").accepted());
}

TEST_F(KernelCliffs, AClosedSumIsUnfoldedBesideASuccessor) {
  add("abbrev ignore (n : Nat) : Nat := slow 1");
  EXPECT_EQ(by_rfl("(x : Nat)", "Nat", "Nat.add (slow 1) 1", "Nat.succ (ignore x)"), Reason::none);
  EXPECT_EQ(by_rfl("", "Nat", "Nat.add (slow 1) 1", "Nat.succ (slow 1)"), Reason::none);
}

TEST_F(KernelCliffs, AClosedProductIsUnfoldedBesideAnOpenTerm) {
  add("def zero (n : Nat) : Nat := 0");
  EXPECT_EQ(by_rfl("(x : Nat)", "Nat", "Nat.mul (slow 1) 0", "zero x"), Reason::none);
}

TEST_F(KernelCliffs, APowerOfZeroIsANumeralWhateverItsExponent) {
  EXPECT_EQ(
      by_rfl("(x : Nat)", "Bool",
             "Bool.not (Nat.beq (Nat.mul (Nat.pow 0 (Nat.succ x)) 1000000000000) 0)", "Bool.false"),
      Reason::none);
}

TEST_F(KernelCliffs, AGuessThatIsNeededMayHoldOneThatIsNot) {
  add(R"(def boxed (n : Nat) : Prod.{0, 0} (Nat → Nat) Nat :=
           Prod.mk.{0, 0} (Nat → Nat) Nat (fun (x : Nat) => x) n
         def far (n : Nat) : Nat := cond.{1} Nat (down (Nat.mul n 1000000000)) 0 0)");
  EXPECT_EQ(by_rfl("(x : Nat)", "Nat", "slow ((boxed (far 1)).(Prod.1) x)",
                   "slow ((boxed (far 2)).(Prod.1) x)"),
            Reason::none);
}

TEST_F(KernelCliffs, AComputedFunctionIsComputedOnceForAllItsArguments) {
  add(R"(def box : Prod.{0, 0} (Nat → Nat) Nat := Prod.mk.{0, 0} (Nat → Nat) Nat
           (Nat.rec.{1} (fun (_ : Nat) => Nat → Nat) (fun (x : Nat) => x)
             (fun (_ : Nat) (rest : Nat → Nat) => rest) 2000) 0
         def total (n : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) 0
           (fun (k rest : Nat) => Nat.add rest (box.(Prod.1) k)) n)");
  EXPECT_EQ(by_rfl("", "Nat", "total 2000", "1999000"), Reason::none);
}

TEST_F(KernelCliffs, ARecursorForcesASuccessor) {
  add(R"(def force (n : Nat) (k : Nat → Nat) : Nat :=
           Nat.rec.{1} (fun (_ : Nat) => Nat) 0 (fun (m _ : Nat) => k m) (Nat.succ n)
         def paths (n : Nat) : Nat → Nat :=
           Nat.rec.{1} (fun (_ : Nat) => Nat → Nat) (fun (a : Nat) => a)
             (fun (_ : Nat) (rest : Nat → Nat) (a : Nat) =>
               force a fun (a : Nat) => Nat.add (rest (Nat.add a 1)) (rest (Nat.add a 2))) n)");
  EXPECT_EQ(by_rfl("", "Nat", "paths 30 0", "48318382080"), Reason::none);
  EXPECT_EQ(by_rfl("(x : Nat)", "Nat", "paths 30 (second Nat x 0)", "48318382080"), Reason::none);
}

TEST_F(KernelCliffs, ChainsOfStepsThatMeetAreWalkedOnce) {
  add(R"(def tail (n : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) 1 (fun (_ rest : Nat) => rest) n
         def tails (n : Nat) : Nat :=
           Nat.rec.{1} (fun (_ : Nat) => Nat) 0 (fun (k rest : Nat) => Nat.add (tail k) rest) n)");
  EXPECT_EQ(by_rfl("", "Nat", "tails 3000", "3000"), Reason::none);
}

}  // namespace
}  // namespace leantwin::kernel
