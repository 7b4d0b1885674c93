#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "fuzz/campaign/record.h"

namespace leantwin::fuzz {
namespace {

RC_GTEST_PROP(Ranges, TheFirstGapIsThatOfTheSet, ()) {
  const auto small = rc::gen::inRange<std::uint64_t>(0, 40);
  Ranges ranges;
  std::set<std::uint64_t> model;
  for (std::uint64_t left = *small; left > 0; --left) {
    const std::uint64_t begin = *small;
    const Range range{begin, begin + *small % 5};
    insert(ranges, range);
    for (std::uint64_t number = range.begin; number < range.end; ++number) model.insert(number);
  }
  const std::uint64_t limit = *small;
  Range expected;
  while (model.contains(expected.begin)) ++expected.begin;
  for (expected.end = expected.begin; expected.end < limit && !model.contains(expected.end);) {
    ++expected.end;
  }
  const std::optional<Range> gap = first_gap(ranges, limit);
  RC_ASSERT(gap.has_value() == (expected.begin < limit));
  RC_ASSERT(!gap || *gap == expected);
}

TEST(Shards, TogetherTheyAreTheWholeCampaign) {
  std::multiset<std::uint64_t> whole;
  std::multiset<std::uint64_t> parts;
  for (std::uint64_t number = 0; number < 30; ++number) {
    whole.insert(case_seed(7, {}, number));
    parts.insert(case_seed(7, {number % 3 + 1, 3}, number / 3));
  }
  EXPECT_EQ(whole, parts);
  EXPECT_FALSE(whole.contains(case_seed(8, {}, 0)));
}

Cause cause_of_complaint(const std::string& output) {
  return cause_of_run({Reply::reject, "exit status 1", output});
}

TEST(Causes, AComplaintIsKnownByItsPlaceInTheSource) {
  const Cause cause = cause_of_complaint("thread 'main' panicked at src/tc.rs:12:5:\nin c1.x");
  EXPECT_EQ(cause.topic, "tc.rs:12");
  EXPECT_EQ(cause, cause_of_complaint("thread 'main' panicked at src/tc.rs:12:9:\nin c2.y"));
  EXPECT_NE(cause, cause_of_complaint("thread 'main' panicked at src/tc.rs:13:5:\nin c1.x"));
}

TEST(Causes, NamesAndTemporaryFilesDoNotPartThem) {
  EXPECT_EQ(cause_of_complaint("/tmp/a1.ndjson:7: error: c1.x has the wrong type"),
            cause_of_complaint("/tmp/b2.ndjson:9: error: 'y' has the wrong type"));
}

TEST(Causes, AnIdIsAPlainFileName) {
  EXPECT_EQ(id_of({FindingClass::crash, "../$(Rm) <b>", "\n\xff/x"}), "crash-rm-b-x");
}

Record small_record() {
  Record record;
  Run& run =
      record.runs.emplace_back(Run{" --against 'x'", ~std::uint64_t{0}, {2, 3}, {{0, 9}}, 2});
  run.tally = {.cases = 9, .valid = 4};
  run.tally.count(kRuleTable, "t-app", 5);
  run.hits = {{"unsound-non-positive", 3, 1.5}};
  run.timeline = {{1, 4}};
  record.put({.failing = {{FindingClass::unsound, "non-positive"}, {17}, 6},
              .view = {.answers = {{"kernel", {}}, {"spec", {{Reason::non_positive, "α \"x\""}}}},
                       .derivations = {{"t-app", "⊢", {{"t-var", "x"}}}}}});
  return record;
}

TEST(Records, OneIsReadAsItWasWritten) {
  const std::string json = encode_record(small_record());
  const Record record = decode_record(json);
  EXPECT_EQ(encode_record(record), json);
  EXPECT_EQ(record.runs.at(0).seed, ~std::uint64_t{0});
  EXPECT_EQ(record.findings.at(0).view.answers.at(1).answer.verdict.message, "α \"x\"");
  EXPECT_EQ(record.hits(record.findings.at(0)), 3U);
}

TEST(Records, AnotherVersionOrADamagedOneIsRefused) {
  std::string json = encode_record(small_record());
  EXPECT_THROW(decode_record(json.substr(0, json.size() / 2)), std::runtime_error);
  EXPECT_THROW(decode_record("{}"), std::runtime_error);
  json.at(json.find('1', json.find("\"version\""))) = '2';
  EXPECT_THROW(decode_record(json), std::runtime_error);
}

TEST(Records, TheTimelineCountsACauseOnce) {
  Record record = small_record();
  record.runs.push_back(record.runs.front());
  const std::vector<Moment> timeline = record.timeline();
  EXPECT_EQ(timeline.front().findings, 0U);
  EXPECT_EQ(timeline.back().findings, 1U);
  EXPECT_EQ(timeline.back().cases, 18U);
  EXPECT_EQ(timeline.back().seconds, 4);
}

}  // namespace
}  // namespace leantwin::fuzz
