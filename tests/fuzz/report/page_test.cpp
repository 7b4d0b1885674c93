#include "fuzz/report/page.h"

#include <gtest/gtest.h>

namespace leantwin::fuzz {
namespace {

TEST(ReportPage, EveryStringStaysText) {
  const std::string evil = "\"><evil>&";
  const Exhibit pair{evil, evil};
  const CaseView view{evil,
                      evil,
                      {pair},
                      {{evil, {{Reason::not_a_type, evil, {pair}}}}},
                      translate::Explanation{evil, evil, {evil}, evil, {pair}, evil, evil},
                      {{evil, evil, {{evil, evil}}}},
                      evil,
                      {pair}};
  const std::string html = to_html({evil,
                                    evil,
                                    Tone::bad,
                                    {pair},
                                    {{0, 0, 0}},
                                    {{evil, evil, {view}}, {evil, evil}},
                                    {{evil, {{evil, 1}}}}});
  EXPECT_EQ(html.find("<evil"), std::string::npos);
  EXPECT_NE(html.find("&lt;evil&gt;&amp;"), std::string::npos);
  EXPECT_EQ(html.find("nan"), std::string::npos);
}

TEST(ReportPage, NumbersAreReadable) {
  EXPECT_EQ(with_commas(999), "999");
  EXPECT_EQ(with_commas(1'234'567), "1,234,567");
  EXPECT_EQ(abbreviated(0), "0");
  EXPECT_EQ(abbreviated(987), "987");
  EXPECT_EQ(abbreviated(12'345), "12k");
  EXPECT_EQ(abbreviated(999'999), "1M");
  EXPECT_EQ(abbreviated(1'234'567), "1.2M");
}

}  // namespace
}  // namespace leantwin::fuzz
