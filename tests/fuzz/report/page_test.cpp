#include "fuzz/report/page.h"

#include <gtest/gtest.h>

namespace leantwin::fuzz {
namespace {

TEST(ReportPage, EveryStringStaysText) {
  const std::string evil = "\"><evil>&";
  const Exhibit pair{evil, evil};
  const CaseView view{evil,
                      evil,
                      Tone::bad,
                      {pair},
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

}  // namespace
}  // namespace leantwin::fuzz
