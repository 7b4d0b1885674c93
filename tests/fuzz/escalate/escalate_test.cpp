#include "fuzz/escalate/escalate.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "fuzz/compare/guards.h"
#include "fuzz/reduce/false_proof.h"
#include "kernel/check/kernel.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::fuzz {
namespace {

// The target is our kernel, but for one reason of rejection that it overlooks. So all the rest of
// a proof is really checked.
class Escalation : public testing::Test {
 protected:
  Escalation() {
    for (const Declaration& declaration : prelude_) kernel_.add_decl(declaration);
  }

  std::vector<Declaration> parsed(const std::string& text) {
    std::vector<Declaration> all = io::parse_twin(terms_, "import Prelude\n" + text);
    return {all.begin() + std::ssize(prelude_), all.end()};
  }

  Predicate overlooking(Reason overlooked) {
    return [this, overlooked](std::span<const Declaration> declarations) {
      ++requests_;
      const Scope scope(kernel_);
      return std::ranges::all_of(declarations, [&](const Declaration& declaration) {
        kernel_.push();
        const Reason reason = kernel_.add_decl(declaration).reason;
        kernel_.pop();
        return (reason == Reason::none || reason == overlooked) &&
               kernel_.assume(declaration).accepted();
      });
    };
  }

  void expect_proof(Reason overlooked, const std::string& text) {
    const std::vector<Declaration> accepted = parsed(text);
    ASSERT_TRUE(overlooking(overlooked)(accepted));
    const auto proof = proof_of_false(terms_, prelude_, accepted, overlooking(overlooked));
    ASSERT_TRUE(proof.has_value());
    const std::string shown = io::write_twin(terms_, proof.value());
    EXPECT_TRUE(proofs_.is_closed(proof.value())) << shown;
    EXPECT_TRUE(overlooking(overlooked)(proof.value())) << shown;
    EXPECT_FALSE(overlooking(Reason::none)(proof.value())) << shown;
  }

  bool is_proof(const std::string& text) { return proofs_.is_closed(parsed(text)); }

  TermStore terms_;
  std::vector<Declaration> prelude_ = io::prelude(terms_);
  FalseProofs proofs_{terms_, prelude_};
  kernel::Kernel kernel_{terms_};
  std::size_t requests_ = 0;
};

constexpr const char* kDataInAProof = R"(
  axiom Secret : Type
  inductive Box (n : Nat) : Prop where
    | mk (secret : Secret) : Box n
  def reveal (box : Box 3) : Secret := box.(Box.1))";

TEST_F(Escalation, TakesDataOutOfAProofAndGivesAxiomsValues) {
  expect_proof(Reason::projection_from_prop, kDataInAProof);
}

TEST_F(Escalation, RefutesTwoThingsThatAreWronglyEqual) {
  expect_proof(Reason::value_mismatch, R"(
    theorem wrong (n : Nat) : Eq.{1} Nat (Nat.succ n) n := Eq.refl.{1} Nat n)");
}

TEST_F(Escalation, GivesNothingThatTheTargetRefuses) {
  const Predicate honest = overlooking(Reason::none);
  EXPECT_FALSE(proof_of_false(terms_, prelude_, parsed(kDataInAProof), honest));
  EXPECT_GT(requests_, 0U);
}

TEST_F(Escalation, GivesNothingForAFaultThatDoesNoHarm) {
  EXPECT_FALSE(proof_of_false(terms_, prelude_, parsed("theorem one : Nat := 1"),
                              overlooking(Reason::theorem_not_prop)));
}

TEST_F(Escalation, KeepsToItsBudgetOfRequests) {
  EXPECT_FALSE(proof_of_false(terms_, prelude_, parsed(kDataInAProof), overlooking(Reason::none),
                              {.max_tests = 3}));
  EXPECT_EQ(requests_, 3U);
}

TEST_F(Escalation, CountsOnlyASafeProofOfAnEmptyPropositionWithNoAxiom) {
  EXPECT_TRUE(is_proof("theorem t : False := True.intro"));
  EXPECT_TRUE(is_proof("inductive Empty' : Prop\ntheorem t : Empty' := True.intro"));
  EXPECT_FALSE(is_proof("theorem t : True := True.intro"));
  EXPECT_FALSE(is_proof("axiom t : False"));
  EXPECT_FALSE(is_proof("axiom a : False\ntheorem t : False := a"));
  EXPECT_FALSE(is_proof("unsafe def t : False := t"));
}

}  // namespace
}  // namespace leantwin::fuzz
