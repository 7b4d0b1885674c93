#include "fuzz/workers/pool.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>

namespace leantwin::fuzz {
namespace {

using namespace std::chrono_literals;

std::string ending_of(const std::function<void()>& task, Patience patience = {}) {
  return run_in_worker(patience, task).value_or(Death{"finished"}).how;
}

TEST(Workers, ACrashOrAHangIsOnlyNews) {
  EXPECT_EQ(ending_of([] {}), "finished");
  EXPECT_TRUE(ending_of([] { std::raise(SIGKILL); }).starts_with("signal 9"));
  EXPECT_EQ(ending_of([] { ::_exit(0); }), "exit status 0");
  EXPECT_EQ(ending_of([] { ::pause(); }, 200ms), "timed out after 0.2 s");
  EXPECT_TRUE(run_in_worker({}, [] { throw std::bad_alloc(); }).value().out_of_memory);
}

TEST(Workers, TroubleThatIsNoFaultOfTheCaseReachesTheParent) {
  EXPECT_THROW(ending_of([] { ending_of([] { throw CannotRun("two\nlines"); }); }), CannotRun);
}

TEST(Workers, MessagesArriveWholeAndInOrder) {
  const std::vector<std::string> sent{std::string(200'000, 'x'), "", "!\n"};
  for (const Isolation isolation : {Isolation::fork, Isolation::none}) {
    std::vector<std::string> received;
    WorkerPool pool(isolation);
    pool.start<std::string>(
        {.work =
             [&](const auto& post) {
               for (const std::string& text : sent) post(text);
             },
         .received = [&](const std::string& text) { received.push_back(text); }});
    pool.finish();
    EXPECT_EQ(received, sent);
  }
}

}  // namespace
}  // namespace leantwin::fuzz
