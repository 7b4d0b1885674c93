#include <gtest/gtest.h>

#include <csignal>

#include "fuzz/compare/checker_run.h"
#include "fuzz/compare/comparer.h"
#include "fuzz/compare/guards.h"
#include "fuzz/support/text.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz {
namespace {

TEST(Classify, FollowsTheTableOfClasses) {
  const Answer accept;
  const Answer reject{{Reason::value_mismatch}};
  const Answer decline{{Reason::step_budget}};
  const Answer skip{{Reason::not_safe}};
  EXPECT_EQ(classify({accept, accept}), Class::agree);
  EXPECT_EQ(classify({reject, {{Reason::not_a_type}}}), Class::agree);
  EXPECT_EQ(classify({accept, reject}), Class::unsound);
  EXPECT_EQ(classify({reject, accept}), Class::incomplete);
  EXPECT_EQ(classify({accept, decline}), Class::undecided);
  EXPECT_EQ(classify({decline, reject}), Class::undecided);
  EXPECT_EQ(classify({Answer::crash("somehow"), decline}), Class::crash);
  EXPECT_EQ(classify({accept, skip}), Class::skipped);
  EXPECT_EQ(classify({accept, accept, {}, {.refuted = 1}}), Class::refuted);
}

TEST(Classify, AGapExcusesOnlyItsOwnDirection) {
  const Answer reject{{Reason::value_mismatch}};
  const translate::KnownGap gap{translate::Gap::unit_eta, translate::GapDirection::spec_accepts};
  EXPECT_EQ(classify({reject, {}, gap}), Class::known);
  EXPECT_EQ(classify({{}, reject, gap}), Class::unsound);
  EXPECT_EQ(classify({{}, {}, gap}), Class::agree);
}

// All that is known by its name, and a recursor that is not stated.
constexpr std::string_view kBuiltOnNames = R"(
  import Prelude
  inductive Tree : Type where | node (children : List.{0} Tree) : Tree
  def text : String := "text"
  def unit (trees : List.{0} Tree) : Unit :=
    Tree.rec_1.{1} (fun (_ : Tree) => Unit) (fun (_ : List.{0} Tree) => Unit)
      (fun (_ : List.{0} Tree) (u : Unit) => u) Unit.unit
      (fun (_ : Tree) (_ : List.{0} Tree) (u _ : Unit) => u) trees
)";

TEST(Budgets, DecliningAnyOneDeclarationRejectsNoOther) {
  TermStore terms;
  const std::vector<Declaration> declarations = io::parse_twin(terms, kBuiltOnNames);
  const auto starve = [](auto& options) { options.max_steps = 0; };
  Comparer comparer(terms);
  std::size_t declined = 0;
  for (auto starved = declarations.begin(); starved != declarations.end(); ++starved) {
    if (!std::holds_alternative<Definition>(*starved)) {
      const Scope scope(comparer);
      {
        const Varied kernel(comparer.kernel(), starve);
        const Varied spec(comparer.spec(), starve);
        declined += classify(comparer.add(*starved)) == Class::undecided ? 1U : 0U;
      }
      for (auto later = starved + 1; later != declarations.end(); ++later) {
        const Comparison comparison = comparer.add(*later);
        for (const Answer& answer : {comparison.kernel, comparison.spec}) {
          EXPECT_NE(answer.verdict.outcome(), Outcome::reject)
              << to_string(name_of(*starved)) << ", then " << answer.verdict.message;
        }
      }
    }
    ASSERT_EQ(classify(comparer.add(*starved)), Class::agree);
  }
  EXPECT_GT(declined, 20U);
}

TEST(Budgets, AnUnrecognisedOperationDoesNotHideADeclinedConstant) {
  TermStore terms;
  kernel::Kernel kernel(terms);
  const std::vector<Declaration> declarations = io::parse_twin(terms, R"(
    import Prelude (Nat)
    def Nat.add (n _ : Nat) : Nat := n
    inductive One : Type where | mk : One
    def same (P : One → Nat → Prop) (x : One) (h : P x 1) : P One.mk 1 :=
      (fun (_ : P x (Nat.add 1 2)) => h) h)");
  Verdict last;
  for (const Declaration& declaration : declarations) {
    const Varied limits(kernel, [&](kernel::Options& options) {
      if (name_of(declaration).is("One")) options.max_steps = 0;
    });
    last = kernel.add_decl(declaration);
  }
  EXPECT_EQ(last.reason, Reason::stuck_on_declined) << last.message;
}

TEST(Claims, AWrongAnswerIsRefutedWithItsContext) {
  TermStore terms;
  Comparer comparer(terms);
  for (const Declaration& axiom : io::parse_twin(terms, "axiom A : Type\naxiom B : Type")) {
    comparer.add(axiom);
  }
  const Name x = terms.name("x");
  Claim claim{Claim::Kind::infer,
              {{}, {{x, terms.constant(terms.name("A"))}}},
              terms.fvar(x),
              terms.constant(terms.name("A"))};
  ClaimReport report;
  verify_claim(comparer.spec(), claim, report);
  EXPECT_EQ(report.derived, 1U);
  claim.answer = terms.constant(terms.name("B"));
  verify_claim(comparer.spec(), claim, report);
  ASSERT_EQ(report.refuted, 1U);
  EXPECT_EQ(report.refutation->exhibits.at(0).text, "x : A");
  EXPECT_EQ(report.refutation->exhibits.at(1).text, "x : B");
}

// The answers of a run whose worker dies on reaching a declaration for which `dies` holds.
std::string answers_of_run(std::size_t size, CheckerRun::FirstWorker first,
                           const std::function<bool(const RunHistory&, std::size_t)>& dies) {
  CheckerRun run(
      [&](const RunHistory& history, const Post<CheckerReport>& post) {
        for (std::size_t position = 0; position < size; ++position) {
          if (!history.crashed.contains(position) && dies(history, position)) std::raise(SIGKILL);
          post({});
        }
        return std::vector<Name>();
      },
      size, first, {});
  WorkerPool pool;
  for (run.resume(pool); pool.size() > 0; run.resume(pool)) pool.wait();
  std::vector<std::string> answers;
  while (run.has_report()) answers.push_back(to_string(run.take_report().answer));
  return joined(answers, " ");
}

TEST(CheckerRun, GoesOnAfterEachCrash) {
  EXPECT_EQ(answers_of_run(5, CheckerRun::FirstWorker::goes_in_order,
                           [](auto&, std::size_t at) { return at == 1 || at == 4; }),
            "accept crash accept accept crash");
}

TEST(CheckerRun, FindsThePlaceOfACrashInWorkDoneAhead) {
  EXPECT_EQ(answers_of_run(
                4, CheckerRun::FirstWorker::works_ahead,
                [](auto& history, std::size_t at) { return at == (history.is_first ? 1 : 3); }),
            "accept accept accept crash");
}

TEST(CheckerRun, ReportsACrashThatDoesNotComeAgain) {
  EXPECT_EQ(
      answers_of_run(3, CheckerRun::FirstWorker::works_ahead,
                     [](auto& history, std::size_t at) { return history.is_first && at == 1; }),
      "accept crash accept");
}

TEST(CheckerRun, DeclinesTheRestAfterTooManyCrashes) {
  const std::string answers = answers_of_run(100, CheckerRun::FirstWorker::goes_in_order,
                                             [](auto&, std::size_t) { return true; });
  EXPECT_TRUE(answers.starts_with("crash") && answers.ends_with("decline"));
  EXPECT_EQ(answers.find("accept"), std::string::npos);
}

}  // namespace
}  // namespace leantwin::fuzz
