// Files in the formats of the first release, which users have kept. They must never be rewritten.
#include "tests/tools/sandbox.h"

namespace leantwin::cli {
namespace {

class FirstFormats : public Sandbox {
 protected:
  void SetUp() override {
    Sandbox::SetUp();
    expect(R"(cp -r "$SOURCE"/tests/tools/first_formats/* .)", 0);
  }
};

TEST_F(FirstFormats, EachFormOfTwinIsRead) {
  expect("leantwin corpus forms.twin campaign/findings", 0, {"2 passed"});
  expect("leantwin check -v forms.twin", 0, {"accepted «any text».1", "accepted _example_1"});
}

TEST_F(FirstFormats, ACampaignIsMerged) {
  expect("leantwin fuzz --merge campaign --out merged --json", 1,
         {R"("cases": 128)", R"("id": "unsound-theorem-not-prop")", R"("severity": "ill-typed")"});
  const std::string finding = "/findings/unsound-theorem-not-prop.twin";
  EXPECT_EQ(read("merged" + finding), read("campaign" + finding));
}

TEST_F(FirstFormats, ACampaignIsResumed) {
  const std::string before = read("campaign/findings/unsound-theorem-not-prop.twin");
  expect("leantwin fuzz --against true --cases 130 -j 1 --reduce-time 0 --out campaign --json", 1,
         {R"("cases": 130)", R"("seed": 7)", R"("resumed_after": 128)"});
  EXPECT_EQ(read("campaign/findings/unsound-theorem-not-prop.twin"), before);
}

}  // namespace
}  // namespace leantwin::cli
