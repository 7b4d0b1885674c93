#include "fuzz/corpus/runner.h"

#include <gtest/gtest.h>

#include "fuzz/support/files.h"
#include "fuzz/targets/command.h"

namespace leantwin::fuzz {
namespace {

// On a valid declaration under these directives.
CaseResult result_under(const std::string& directives, const CorpusOptions& options = {}) {
  TemporaryFile file(".twin");
  file.write(directives + "\naxiom claim : Prop\n");
  return run_corpus(find_cases(file.path()), options).at(0);
}

TEST(CorpusRunner, TheOwnDirectiveBindsBothOfOurCheckers) {
  EXPECT_TRUE(result_under("#expect either \"open\"").passed);
  EXPECT_TRUE(result_under("#expect either \"open\"\n#leantwin accept").passed);

  const CaseResult result =
      result_under("#expect either \"open\"\n#leantwin reject claim not-a-type");
  EXPECT_FALSE(result.passed);
  ASSERT_EQ(result.judgements.size(), 2U);
  for (const Judgement& judgement : result.judgements) {
    EXPECT_EQ(judgement.grade, Grade::failed);
    EXPECT_EQ(judgement.verdict, "accept");
    EXPECT_NE(judgement.detail.find("#leantwin reject claim not-a-type"), std::string::npos);
  }
}

TEST(CorpusRunner, TheOwnDirectiveLeavesAnExternalCheckerFree) {
  const Targets targets{command_target("exit 0"), command_target("exit 1"),
                        command_target("exit 2")};
  for (const std::string own : {"accept", "reject claim not-a-type"}) {
    EXPECT_EQ(
        result_under("#expect either \"open\"\n#leantwin " + own, {.targets = targets}).worst(),
        Grade::passed)
        << own;
  }
  EXPECT_FALSE(result_under("#expect accept", {.targets = targets}).passed);
}

}  // namespace
}  // namespace leantwin::fuzz
