// The program on real exports and modules, where they are at hand.
#include "tests/tools/sandbox.h"

namespace leantwin::cli {
namespace {

class RealLean : public Sandbox {
 protected:
  void SetUp() override {
    Sandbox::SetUp();
    if (!has_shared_data()) GTEST_SKIP() << "there is no ../shared/lean";
  }

  // Names each file of a folder of cases on which `command`, with the file as $f, fails.
  void expect_of_each(const std::string& folder, const std::string& command) const {
    const Ran ran = sh("for f in \"$SHARED\"/cases/" + folder + "/*; do { " + command +
                       "; } >/dev/null 2>&1 || echo \"$f\"; done");
    EXPECT_EQ(ran.out + ran.err, "") << command;
  }
};

TEST_F(RealLean, CheckAcceptsTheValidCases) {
  expect_of_each("accept", R"(leantwin check "$f")");
}

TEST_F(RealLean, EachEngineRejectsTheInvalidCases) {
  expect_of_each("reject", R"(leantwin check "$f"; [ $? = 1 ])");
  // Lean refuses some that have a derivation, where its conversion stops at a proof.
  expect_of_each(
      "reject",
      R"(leantwin check --engine spec "$f"; [ $? = 1 ] || leantwin diff "$f" | grep '^known.*D02')");
}

TEST_F(RealLean, CheckEndsOnTheOpenCases) {
  expect_of_each("either", R"(leantwin check "$f"; [ $? -le 2 ])");
}

TEST_F(RealLean, DiffDecidesAllButTheHeaviestAndFindsNoDivergence) {
  expect_of_each("accept",
                 R"(case $f in *app-lam*|*shift-cascade*) ;; *) leantwin diff "$f" ;; esac)");
  expect_of_each("reject", R"(leantwin diff "$f"; s=$?; [ $s = 0 ] || [ $s = 3 ])");
  expect_of_each("either", R"(leantwin diff "$f"; [ $? != 1 ])");
}

TEST_F(RealLean, VerdictsSurviveTheWayThroughText) {
  const std::string round_trip =
      R"(! leantwin convert "$f" -o a.twin || { leantwin convert a.twin -o b.ndjson && )"
      R"({ leantwin check a.twin; text=$?; leantwin check b.ndjson; [ $text$? = )";
  expect_of_each("accept", round_trip + "00 ]; }; }");
  expect_of_each("reject", round_trip + "11 ]; }; }");
}

TEST_F(RealLean, ABugOfTheOfficialKernelIsReducedAndExplained) {
  expect(R"(leantwin reduce "$SHARED"/cases/reject/arena-nested-unused-param.ndjson -o small.twin)",
         0);
  EXPECT_LE(read("small.twin").size(), 2000U);
  expect("leantwin corpus small.twin", 0);
  expect("leantwin audit small.twin", 1, {"subterm", "path"});
}

TEST_F(RealLean, ThePreludeLibraryAgreesAndLooksUsual) {
  expect(R"(leantwin audit "$SHARED"/libraries/prelude-4.29.1.ndjson.zst --json)", 0,
         {R"("divergence": null, "claims_false": false)", R"("unusual": [])"});
}

TEST_F(RealLean, AModuleIsFoundByNameAndItsImportsAreTrustedAloud) {
  const std::string module = R"( Mutations0 --path "$SHARED"/olean/4.32.0-rc1/closed)";
  expect("leantwin check --keep-going" + module, 1, {"imports were trusted"});
  expect("leantwin diff" + module, 0, {"imports were trusted"});
  expect("leantwin diff --fresh --json" + module, 0, {R"("trusted": 0)"});
}

}  // namespace
}  // namespace leantwin::cli
