#include "fuzz/reduce/reduce.h"

#include <gtest/gtest.h>

#include "fuzz/reduce/symptom.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "kernel/io/twin/writer.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

class Reducer : public testing::Test {
 protected:
  Reducer() {
    for (const Declaration& declaration : prelude_) comparer_.add(declaration);
  }

  std::vector<Declaration> parsed(const std::string& text) {
    std::vector<Declaration> all = io::parse_twin(terms_, "import Prelude\n" + text);
    return {all.begin() + std::ssize(prelude_), all.end()};
  }

  // Keeps it valid, and with a node for which `matches` holds, as a kernel's mistake would.
  std::vector<Declaration> reduced_keeping(const std::string& text,
                                           const std::function<bool(Expr)>& matches) {
    ShowsSymptom is_valid(comparer_, {});
    const auto holds = [&](std::span<const Declaration> candidate) {
      bool found = false;
      for (const Declaration& declaration : candidate) {
        for_each_node(stated_terms(declaration),
                      [&](Expr term) { return !(found |= matches(term)); });
      }
      return found && is_valid(candidate);
    };
    const std::vector<Declaration> start = parsed(text);
    EXPECT_TRUE(holds(start));
    std::vector<Declaration> result = reduce(terms_, start, holds, {.prelude = prelude_});
    EXPECT_TRUE(holds(result));
    return result;
  }

  std::vector<Declaration> reduced_rejection(const std::string& text) {
    const std::vector<Declaration> start = parsed(text);
    comparer_.push();
    Symptom symptom;
    for (const Declaration& declaration : start) symptom = symptom_of(comparer_.add(declaration));
    comparer_.pop();
    EXPECT_NE(symptom, Symptom{});
    ShowsSymptom holds(comparer_, symptom);
    std::vector<Declaration> result = reduce(terms_, start, std::ref(holds), {.prelude = prelude_});
    EXPECT_TRUE(holds(result));
    return result;
  }

  static std::size_t nodes_in(std::span<const Declaration> declarations) {
    std::size_t nodes = 0;
    for (const Declaration& declaration : declarations) {
      for_each_node(stated_terms(declaration), [&](Expr) { return ++nodes > 0; });
    }
    return nodes;
  }

  std::string shown(std::span<const Declaration> declarations) {
    return io::write_twin(terms_, declarations);
  }

  TermStore terms_;
  std::vector<Declaration> prelude_ = io::prelude(terms_);
  Comparer comparer_{terms_};
};

TEST_F(Reducer, LiftsAWellTypedSubtermOutOfItsSurroundings) {
  const auto result = reduced_keeping(R"(
    def twice.{u} (α : Sort u) (f : α → α) (a : α) : α := f (f a)
    def idle : Nat := 3
    def deep (b : Bool) (n : Nat) : List.{0} Nat :=
      let m : Nat := twice.{1} Nat (fun (k : Nat) => cond.{1} Nat b (Nat.add k 1000) n) idle;
      List.cons.{0} Nat m (List.nil.{0} Nat))",
                                      [](Expr term) {
                                        return term.is(ExprKind::nat) && !term.limbs().empty() &&
                                               term.limbs()[0] == 1000;
                                      });
  EXPECT_LE(nodes_in(result), 2U) << shown(result);
}

TEST_F(Reducer, RemovesTypesConstructorsFieldsParametersAndLevels) {
  const auto result = reduced_rejection(R"(
    mutual
    inductive Other.{u} (α : Type u) : Type u where
      | wrap (a : α) : Other.{u} α
    inductive Tree.{u} (α : Type u) : Type u where
      | leaf (a : α) (o : Other.{u} α) : Tree.{u} α
      | node (n : Nat) (f : Tree.{u} α → Nat) (rest : List.{u} α) : Tree.{u} α
    end)");
  ASSERT_EQ(result.size(), 1U);
  const auto& block = std::get<InductiveBlock>(result.front());
  ASSERT_EQ(block.types.size(), 1U) << shown(result);
  EXPECT_EQ(block.constructors.size(), 1U);
  EXPECT_EQ(block.types[0].num_params, 0U);
  EXPECT_TRUE(block.types[0].signature.level_params.empty());
  EXPECT_LE(nodes_in(result), 6U) << shown(result);
}

TEST_F(Reducer, DoesNotTradeTheFaultForOneOfItsOwnMaking) {
  const auto result = reduced_rejection(R"(
    def f (n : Nat) : Nat := Nat.add (Nat.succ n) (Nat.mul n (Nat.pred Bool.true)))");
  EXPECT_NE(shown(result).find("Bool"), std::string::npos) << shown(result);
  EXPECT_LE(nodes_in(result), 4U) << shown(result);
}

TEST_F(Reducer, TakesFewTestsOnDeepOrWidelySharedTerms) {
  const Expr marker = terms_.string("x");
  Expr chain = marker;
  for (int i = 0; i < 5000; ++i) chain = terms_.lam({}, terms_.sort({}), chain);
  for (int i = 0; i < 200; ++i) chain = terms_.app(chain, chain);
  const auto holds = [&](std::span<const Declaration> candidate) {
    bool found = false;
    for_each_node(stated_terms(candidate.back()),
                  [&](Expr term) { return !(found |= term == marker); });
    return found;
  };
  const auto result = reduce(terms_, {Definition{.signature = {{}, {}, chain}, .value = chain}},
                             holds, {.use_kernel = false, .max_tests = 200});
  EXPECT_EQ(nodes_in(result), 1U);
}

}  // namespace
}  // namespace leantwin::fuzz
