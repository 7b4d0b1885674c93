// Conversions that a poor choice of what to unfold makes endless. Each must fit a small budget.
#include "tests/translate/spec_on_prelude.h"

namespace leantwin::translate {
namespace {

class SpecStrategy : public testing::Test {
 protected:
  SpecStrategy() {
    EXPECT_EQ(
        spec.reason("def count (n : Nat) : Nat :="
                    " Nat.rec.{1} (fun (_ : Nat) => Nat) 0 (fun (_ r : Nat) => Nat.add r 1) n"),
        Reason::none);
    spec.checker.set_options({.max_steps = 100'000, .max_depth = 2'000});
  }

  // For a variable `x`.
  Reason compare(const std::string& left, const std::string& right) {
    return spec.reason(
        equates(left, right).insert(std::string_view("example").size(), " (x : Nat)"));
  }

  SpecOnPrelude spec;
};

TEST_F(SpecStrategy, OperandsWithVariablesAreNotEvaluated) {
  const std::string stuck = "(Nat.mod (Nat.add x 4000000000) 4294967296)";
  EXPECT_EQ(compare("Nat.add " + stuck + " 1", "Nat.succ " + stuck), Reason::none);
  EXPECT_EQ(compare("Nat.div (Nat.add (Nat.mul x 0) 4000000000) 2", "2000000000"), Reason::none);
}

TEST_F(SpecStrategy, EagerReduceHasThemEvaluated) {
  spec.add("def eagerReduce.{u} (α : Sort u) (a : α) : α := a");
  spec.checker.set_options({});
  const std::string claim =
      "(Eq.{1} Nat (Nat.mul (count (Nat.add (Nat.mul x 0) 200)) 1000000000) 200000000000)";
  const std::uint64_t before = spec.checker.steps();
  EXPECT_EQ(spec.reason("example (x : Nat) : " + claim + " := id.{0} " + claim +
                        " (eagerReduce.{0} (Eq.{1} Nat 200000000000 200000000000)"
                        " (Eq.refl.{1} Nat 200000000000))"),
            Reason::none);
  EXPECT_LT(spec.checker.steps() - before, 100'000U);
}

TEST_F(SpecStrategy, TwoLiteralsRefuteCongruenceFirst) {
  const std::string large = "(Nat.mul 3 (Nat.add x 7000000))";
  const std::uint64_t before = spec.checker.steps();
  EXPECT_EQ(compare("Nat.add (Nat.add " + large + " 1) 1", "Nat.add " + large + " 2"),
            Reason::none);
  EXPECT_LT(spec.checker.steps() - before, 20'000U);
}

TEST_F(SpecStrategy, ArgumentsThatAreDroppedNeedNotBeCompared) {
  for (const std::string kind : {"abbrev", "def"}) {
    const std::string first = "first_" + kind;
    spec.add(kind + " " + first + " (a b : Nat) : Nat := a");
    EXPECT_EQ(compare(first + " x (count 1000000000)", first + " x (count 1000000001)"),
              Reason::none);
    EXPECT_EQ(compare(first + " 0 (count 1000000000)", first + " 1 (count 1000000001)"),
              Reason::value_mismatch);
  }
}

TEST_F(SpecStrategy, SubjectsOfProjectionsMeetBeforeTheyAreEvaluated) {
  spec.add(
      "def pair (n : Nat) : Prod.{0, 0} Nat Nat := cond.{1} (Prod.{0, 0} Nat Nat)"
      " (Nat.beq (count n) 0) (Prod.mk.{0, 0} Nat Nat 0 0) (Prod.mk.{0, 0} Nat Nat 1 1)\n"
      "def other (n : Nat) : Prod.{0, 0} Nat Nat := pair n");
  EXPECT_EQ(compare("(other 1000000000).(Prod.1)", "(pair 1000000000).(Prod.1)"), Reason::none);
}

TEST_F(SpecStrategy, AFieldIsSelectedWithoutTypingTheOthersAgain) {
  // At a literal, the type of the second field needs a long computation.
  ASSERT_EQ(spec.reason(R"(
    inductive Tagged (n : Nat) : Type where
      | mk (value : Nat) (tag : Eq.{1} Nat (count n) (Nat.add (count n) 0)) : Tagged n
    def tagged (n : Nat) : Tagged n := Tagged.mk n n (Eq.refl.{1} Nat (count n)))"),
            Reason::none);
  const std::uint64_t before = spec.checker.steps();
  EXPECT_EQ(compare("(tagged 1000000000).(Tagged.1)", "1000000000"), Reason::none);
  EXPECT_LT(spec.checker.steps() - before, 2'000U);
  EXPECT_EQ(compare("(tagged 1000000000).(Tagged.1)", "7"), Reason::value_mismatch);
}

TEST_F(SpecStrategy, TheLawsOfEqualFieldsAreEqual) {
  ASSERT_EQ(spec.reason(R"(
    inductive Lawful : Type where | mk (f : Nat → Nat) (law : Eq.{1} Nat (f 1000000000) 0) : Lawful
    share $plain := fun (n : Nat) => count n
    share $wrapped := fun (n : Nat) => id.{1} Nat (count n)
    axiom plain : Eq.{1} Nat ($plain 1000000000) 0
    axiom wrapped : Eq.{1} Nat ($wrapped 1000000000) 0)"),
            Reason::none);
  EXPECT_EQ(
      spec.reason(equates("Lawful.mk (fun (n : Nat) => count n) plain",
                          "Lawful.mk (fun (n : Nat) => id.{1} Nat (count n)) wrapped", "Lawful")),
      Reason::none);
}

TEST_F(SpecStrategy, AnEquationIsDerivedWithoutRunningItsResult) {
  ASSERT_EQ(spec.reason(R"(
    abbrev test (n : Nat) (z s : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) z (fun (_ _ : Nat) => s) n
    def large (n : Nat) : Nat := test n 0 (test (Nat.sub n 4000000000) 1 2))"),
            Reason::none);
  EXPECT_EQ(compare("large 5", "1"), Reason::none);
}

// `double` is written as Lean compiles structural recursion.
TEST_F(SpecStrategy, RecursionUnfoldsByItsEquations) {
  ASSERT_EQ(spec.reason(R"(
    abbrev below (n : Nat) : Type :=
      Nat.rec.{2} (fun (_ : Nat) => Type) Unit (fun (_ : Nat) (T : Type) => PProd.{1, 1} Nat T) n
    abbrev course (n : Nat) (F : ∀ (n : Nat), below n → Nat) : Nat :=
      (Nat.rec.{1} (fun (n : Nat) => PProd.{1, 1} Nat (below n))
        (PProd.mk.{1, 1} Nat Unit (F Nat.zero Unit.unit) Unit.unit)
        (fun (k : Nat) (r : PProd.{1, 1} Nat (below k)) =>
          PProd.mk.{1, 1} Nat (PProd.{1, 1} Nat (below k)) (F (Nat.succ k) r) r) n).(PProd.1)
    abbrev cases (M : Nat → Type) (n : Nat) (z : M Nat.zero) (s : ∀ (k : Nat), M (Nat.succ k)) : M n :=
      Nat.rec.{1} M z (fun (k : Nat) (_ : M k) => s k) n
    def double (n : Nat) : Nat := course n (fun (n : Nat) =>
      cases (fun (n : Nat) => below n → Nat) n (fun (_ : Unit) => 0)
        (fun (k : Nat) (r : below (Nat.succ k)) => Nat.add r.(PProd.1) 2)))"),
            Reason::none);
  const std::uint64_t before = spec.fired("t-trans");
  EXPECT_EQ(compare("double 200", "400"), Reason::none);
  EXPECT_LT(spec.fired("t-trans") - before, 200U * 6);
  EXPECT_EQ(compare("double 200", "402"), Reason::value_mismatch);
  EXPECT_EQ(compare("double (Nat.succ x)", "Nat.add (double x) 2"), Reason::none);
  EXPECT_EQ(compare("double (Nat.succ x)", "double x"), Reason::value_mismatch);
}

}  // namespace
}  // namespace leantwin::translate
