#include "fuzz/campaign/campaign.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "fuzz/campaign/folder.h"
#include "fuzz/findings/wording.h"
#include "fuzz/oracles/oracles.h"
#include "kernel/io/input.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/io/twin/expectation.h"
#include "kernel/io/twin/reader.h"
#include "tests/fuzz/campaign/campaigns.h"

namespace leantwin::fuzz {
namespace {

using namespace std::chrono_literals;

void expect_same_counts(const Record& left, const Record& right) {
  EXPECT_EQ(left.total().cases, right.total().cases);
  EXPECT_EQ(left.total().valid, right.total().valid);
  EXPECT_EQ(left.total().nodes, right.total().nodes);
  ASSERT_EQ(left.findings.size(), right.findings.size());
  for (const Finding& finding : left.findings) EXPECT_EQ(left.hits(finding), right.hits(finding));
}

TEST_F(Campaigns, OurKernelPassesHoweverTheWorkIsShared) {
  plan_.cases = 300;
  plan_.jobs = 3;
  const Record forked = run_in("forked");
  EXPECT_EQ(forked.total().cases, 300U);
  EXPECT_GT(forked.total().valid, 60U);
  EXPECT_LT(forked.total().valid, 240U);
  for (const Finding& finding : forked.findings) ADD_FAILURE() << finding.view.text;
  plan_.no_fork = true;
  expect_same_counts(forked, run_in("unforked"));
}

TEST_F(Campaigns, AWrongfulAcceptanceIsOneReducedFindingThatReplays) {
  fuzz_against(kernel_that([] {}));
  const Record record = run_in("first");
  ASSERT_EQ(record.findings.size(), 1U);
  const Finding& finding = record.findings.front();
  EXPECT_EQ(finding.id(), "unsound-theorem-not-prop");
  EXPECT_GT(record.hits(finding), 1U);
  EXPECT_EQ(finding.state, FindingState::reduced);

  const std::string text = io::read_text(finding_path(folder("first"), finding, ".twin"));
  EXPECT_LT(text.size(), 400U) << text;
  EXPECT_EQ(io::read_expectation(text, "case").value().reason, Reason::theorem_not_prop);
  TermStore terms;
  const std::string exported = finding_path(folder("first"), finding, ".ndjson");
  EXPECT_EQ(first_complaint(io::read_all(*io::open_input(terms, exported))),
            Reason::theorem_not_prop);

  plan_ = {.replay = finding.failing.seeds};
  EXPECT_EQ(run_in("replay").findings.at(0).view.text, text);
}

TEST_F(Campaigns, ACrashIsAReducedFindingAndTheRestIsStillTried) {
  fuzz_against(kernel_that([] { std::raise(SIGKILL); }));
  const Record record = run_in("crash");
  EXPECT_EQ(record.total().cases, 40U);
  ASSERT_EQ(record.findings.size(), 1U);
  EXPECT_EQ(record.findings[0].id(), "crash-signal-9-killed");
  EXPECT_GT(record.hits(record.findings[0]), 1U);
  EXPECT_LT(record.findings[0].view.text.size(), 400U) << record.findings[0].view.text;
}

TEST_F(Campaigns, AHangIsAFinding) {
  fuzz_against(kernel_that([] { ::sleep(1000); }));
  settings_.timeout = 1s;
  plan_.stop_at_first = true;
  plan_.reduce_time = 0s;
  const Record record = run_in("hang");
  ASSERT_EQ(record.findings.size(), 1U);
  EXPECT_EQ(record.findings[0].id(), "crash-time-out");
  EXPECT_LT(record.total().cases, 40U);
}

TEST_F(Campaigns, ABaselineHidesWhatItGetsWrongToo) {
  fuzz_against(kernel_that([] {}));
  plan_.reduce_time = 0s;
  settings_.baseline = settings_.against;
  EXPECT_TRUE(run_in("old bug").findings.empty());
  settings_.baseline = fake(Link::in_process, right_kernel);
  EXPECT_EQ(run_in("new bug").findings.size(), 1U);
}

TEST_F(Campaigns, ValidCasesShareARunOfACommand) {
  unsigned runs = 0;
  fuzz_against(fake(Link::command, [&](Export exported) {
    ++runs;
    return right_kernel(exported);
  }));
  runs = 0;
  settings_.generator.faults = {};
  settings_.generator.features = portable_features();
  plan_.no_fork = true;
  EXPECT_TRUE(run_in("packed").findings.empty());
  EXPECT_LE(runs, 8U) << "the prelude, one pack, and the few cases with a prelude of their own";
}

TEST_F(Campaigns, CasesThatFailOnlyTogetherAreFoundTogether) {
  // The declarations of a case all lie below one name.
  const auto is_of_two_cases = [](Export exported) {
    std::vector<Name> roots;
    TermStore terms;
    const std::vector<Declaration> prelude = io::parse_twin(terms, "import Prelude");
    for (const Declaration& declaration : exported) {
      const std::string name = to_string(name_of(declaration));
      const auto is_it = [&](const Declaration& item) { return to_string(name_of(item)) == name; };
      if (std::any_of(prelude.begin(), prelude.end(), is_it)) continue;
      roots.push_back(terms.name(name.substr(0, name.find('.'))));
    }
    return !roots.empty() && roots.front() != roots.back();
  };
  fuzz_against(fake(Link::command, [&](Export exported) {
    return Response{is_of_two_cases(exported) ? Reply::reject : Reply::accept};
  }));
  settings_.generator.faults = {};
  settings_.generator.features = portable_features();
  settings_.generator.features.erase(Feature::conversion_edges);  // a gate may make a case invalid
  plan_ = {.seed = 1, .cases = 8, .reduce_time = 0s};
  const Record record = run_in("together");
  ASSERT_EQ(record.findings.size(), 1U);
  EXPECT_EQ(record.findings[0].failing.seeds.size(), 2U);
}

TEST_F(Campaigns, ResumedOrShardedItComesToTheSame) {
  fuzz_against(kernel_that([] {}));
  plan_.reduce_time = 0s;
  const Record whole = run_in("whole");

  plan_.cases = 20;
  run_in("resumed");
  for (const std::uint64_t index : {1U, 2U}) {
    plan_.shard = {index, 2};
    run_in("shard" + std::to_string(index));
  }
  const std::string shards[] = {folder("shard1"), folder("shard2"), folder("shard1")};
  const Record merged = merge_campaigns(shards, {.folder = folder("merged")}).record;
  expect_same_counts(whole, merged);
  EXPECT_TRUE(std::filesystem::exists(finding_path(folder("merged"), merged.findings[0], ".twin")));

  plan_ = {.cases = 40, .reduce_time = 0s};
  expect_same_counts(whole, run_in("resumed"));
  settings_.subject = " --against another";
  EXPECT_THROW(run_in("resumed"), std::runtime_error);
}

TEST_F(Campaigns, AFindingThatNoLongerRecursIsKeptAsItWasWritten) {
  fuzz_against(kernel_that([] {}));
  plan_.reduce_time = 0s;
  const Record before = run_in("fixed");
  ASSERT_EQ(before.findings.size(), 1U);
  const std::string path = finding_path(folder("fixed"), before.findings[0], ".twin");
  const std::string written = io::read_text(path);

  // Its seed now gives another case, as under another version.
  settings_.generator.faults = {};
  plan_.reduce_time = 5s;
  const Record after = run_in("fixed");
  ASSERT_EQ(after.findings.size(), 1U);
  EXPECT_EQ(after.findings[0].view.facts.back().label, "note");
  EXPECT_EQ(io::read_text(path), written);
}

TEST_F(Campaigns, ProbesHoldNoStringIfStringsAreLeftOut) {
  settings_.against = fake(Link::command, [](Export exported) {
    const bool has_string = io::to_ndjson(exported).find("strVal") != std::string::npos;
    return Response{has_string ? Reply::crash : Reply::accept};
  });
  const auto probes_with_strings = [&](FeatureSet features) {
    settings_.generator.features = features;
    fit_to_target(settings_, HangTime::from_pace, {});
    EXPECT_TRUE(settings_.profile.has(Trait::last));
    return std::ranges::count_if(settings_.profile.replies,
                                 [](const auto& each) { return each.second == Reply::crash; });
  };
  FeatureSet features = portable_features();
  features.insert(Feature::strings);
  EXPECT_GT(probes_with_strings(features), 0);
  features.erase(Feature::strings);
  EXPECT_EQ(probes_with_strings(features), 0);
}

TEST(Titles, HoldNoThreadId) {
  const Response panic{Reply::reject, "exit status 1", "thread 'main' (21214) panicked (2 of 3)"};
  const std::vector<NamedAnswer> answers{{"checker", to_answer(panic)}};
  EXPECT_EQ(title_of(cause_of_run(panic), answers),
            "refuses a valid case: thread 'main' panicked (2 of 3)");
}

TEST(Oracles, BothCheckersAreHeldToHowTheCaseWasBuilt) {
  TermStore terms;
  Comparer comparer(terms);
  const auto id_for = [&](std::string_view text, Validity validity) {
    const TestCase test{{Base::empty, io::parse_twin(terms, text), validity, Fault::wrong_type}};
    const std::optional<Violation> violation = judge_own_kernel(terms, comparer, test).violation;
    return violation ? id_of(violation->cause) : "none";
  };
  EXPECT_EQ(id_for("def a : Type := Prop", Validity::valid), "none");
  EXPECT_EQ(id_for("def a : Prop := Prop", Validity::invalid), "none");
  EXPECT_EQ(id_for("def a : Prop := Prop", Validity::unknown), "none");
  EXPECT_EQ(id_for("def a : Prop := Prop", Validity::valid), "shared-rejection-type-mismatch");
  EXPECT_EQ(id_for("def a : Type := Prop", Validity::invalid), "shared-acceptance-wrong-type");
}

TEST(Oracles, OurKernelMayDeclineAValidCaseOnlyUnderLoweredBudgets) {
  TermStore terms;
  Comparer comparer(terms, fuzzing_budgets());
  const auto id_for = [&](Validity validity) {
    const TestCase test{{Base::empty, io::parse_twin(terms, R"(
        import Prelude
        example : Eq.{1} Nat (Nat.mul (Nat.pow 2 4000000000) 0) 0 := rfl.{1} Nat 0)"),
                         validity}};
    const TestResult result = judge_own_kernel(terms, comparer, test);
    EXPECT_TRUE(result.undecided);
    return result.violation ? id_of(result.violation->cause) : "none";
  };
  EXPECT_EQ(id_for(Validity::valid), "unexpected-numeral-limit");
  EXPECT_EQ(id_for(Validity::unknown), "none");
  const Varied lowered(comparer.kernel(), [](kernel::Options& options) { --options.max_steps; });
  EXPECT_EQ(id_for(Validity::valid), "none");
}

}  // namespace
}  // namespace leantwin::fuzz
