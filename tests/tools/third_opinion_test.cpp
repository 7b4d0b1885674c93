// Our generator and both checkers could share a misreading of how Lean derives a block's records.
// LEANTWIN_BLOCKS sets the number of blocks, and LEANTWIN_FIRST_BLOCK the first seed.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "fuzz/compare/comparer.h"
#include "fuzz/compare/guards.h"
#include "fuzz/generators/generator.h"
#include "fuzz/targets/protocol/lean.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "kernel/io/twin/writer.h"
#include "kernel/term/traverse.h"
#include "tests/tools/lean_sandbox.h"

namespace leantwin::cli {
namespace {

std::uint64_t number_in_environment(const char* variable, std::uint64_t otherwise) {
  const char* text = std::getenv(variable);
  return text == nullptr ? otherwise : std::stoull(text);
}

class ThirdOpinion : public LeanSandbox {
 protected:
  // What is wrong with the answers on the last of them, or nothing.
  std::string objection(std::span<const Declaration> declarations) {
    const fuzz::Scope scope(comparer_);
    fuzz::Comparison last;
    for (const Declaration& declaration : declarations) last = comparer_.add(declaration);
    if (last.kernel.verdict.accepted() && last.spec.verdict.accepted()) return {};
    return fmt::format("-- kernel {}: {}\n-- spec {}: {}\n", to_string(last.kernel),
                       last.kernel.verdict.message, to_string(last.spec),
                       last.spec.verdict.message);
  }

  TermStore terms_;
  std::vector<Declaration> prelude_ = io::prelude(terms_);
  fuzz::Comparer comparer_{terms_};
};

TEST_F(ThirdOpinion, BothCheckersAcceptLeansRecordsForGeneratedBlocks) {
  constexpr int kMostShown = 20;
  const std::uint64_t first = number_in_environment("LEANTWIN_FIRST_BLOCK", 0);
  const std::uint64_t count = number_in_environment("LEANTWIN_BLOCKS", 300);
  const std::shared_ptr<fuzz::Target> lean = fuzz::lean_target(lean_prefix());
  for (const Declaration& declaration : prelude_) comparer_.add(declaration);
  const fuzz::Exporter base(terms_, prelude_);
  fuzz::Generator generator(terms_, prelude_);
  const TermStore::Mark mark = terms_.mark();

  std::uint64_t derived = 0;
  int failures = 0;
  for (std::uint64_t seed = first; seed < first + count && failures < kMostShown; ++seed) {
    terms_.rewind(mark);
    std::vector<Declaration> own = generator.block(seed).declarations;
    std::optional<InductiveBlock> records = lean->derived_records(terms_, {own, &base, own});
    if (!records) continue;
    ++derived;
    ASSERT_TRUE(records->recursors.has_value());
    own.back() = *std::move(records);
    const std::string objected = objection(own);
    if (objected.empty()) continue;
    ++failures;
    ADD_FAILURE() << "-- seed " << seed << "\n"
                  << objected << io::write_twin(terms_, own, {.prelude = io::PreludeUse::assumed});
  }
  fmt::print("Lean derived the records of {} of {} blocks.\n", derived, count);
  EXPECT_GT(derived, count / 2);
}

TEST_F(ThirdOpinion, LeanTellsTheReductOfADefinition) {
  const std::shared_ptr<fuzz::Target> lean = fuzz::lean_target(lean_prefix());
  const fuzz::Exporter base(terms_, prelude_);
  const auto reduct_of = [&](const std::string& value) {
    const auto own = io::parse_twin(terms_, "def f (n : Nat) : Nat := " + value);
    EXPECT_EQ(lean->check({own, &base, own}).reply, fuzz::Reply::accept);
    return lean->last_reduct(terms_);
  };
  const Expr reduct = reduct_of("Nat.pred (Nat.succ n)");
  ASSERT_TRUE(reduct && reduct.is(ExprKind::lam));
  EXPECT_TRUE(alpha_equal(reduct.body(), terms_.bvar(0)));
  EXPECT_FALSE(reduct_of("Nat.succ n"));
}

}  // namespace
}  // namespace leantwin::cli
