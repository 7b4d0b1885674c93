#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/file.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/files.h"
#include "fuzz/targets/answers.h"
#include "fuzz/targets/command.h"
#include "fuzz/targets/shell.h"
#include "fuzz/workers/pool.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz {
namespace {

using std::chrono::milliseconds;

Reply reply_of(const std::string& command, TargetLimits limits = {}) {
  return command_target(command, limits)->check_text("{}").reply;
}

TEST(CommandTarget, KeepsEachEndingApart) {
  EXPECT_EQ(reply_of("test \"$(cat $IN)\" = {} && test \"$(cat)\" = {}"), Reply::accept);
  EXPECT_EQ(reply_of("exit 1"), Reply::reject);
  EXPECT_EQ(reply_of("exit 2"), Reply::decline);
  EXPECT_EQ(reply_of("exit 101"), Reply::crash);
  EXPECT_EQ(reply_of("kill -KILL $$"), Reply::crash);
  EXPECT_EQ(reply_of("yes", {milliseconds(50)}), Reply::time_out);
  EXPECT_EQ(reply_of("x=$(yes | head -c 30000000); sleep 60; echo $x", {.memory_bytes = 8 << 20}),
            Reply::out_of_memory);
  EXPECT_EQ(reply_of("timeout 60 sh -c 'x=$(yes | head -c 30000000); sleep 5; : $x'; exit 0",
                     {.memory_bytes = 8 << 20}),
            Reply::out_of_memory);
  for (const char* wrong : {"/no/such/checker", "/dev/null", "echo '", " "}) {
    EXPECT_THROW(reply_of(wrong), CannotRun) << wrong;
  }
}

TEST(CommandTarget, ServesOneRequestAfterAnotherHereAndInAWorker) {
  const std::shared_ptr<Target> target = command_target("echo $IN; grep -q good $IN", {});
  const auto expect_own_answer = [&](std::string_view text, Reply reply) {
    const Response response = target->check_text(text);
    EXPECT_EQ(response.reply, reply);
    EXPECT_FALSE(std::filesystem::exists(telling_lines(response.output).at(0)));
    return response.output;
  };
  const std::string path = expect_own_answer("a good one", Reply::accept);
  expect_own_answer("bad", Reply::reject);
  EXPECT_FALSE(run_in_worker({}, [&] {
    const Response response = target->check_text("good");
    if (response.reply != Reply::accept || response.output == path) std::raise(SIGKILL);
  }));
  expect_own_answer("good", Reply::accept);
}

// A command that leaves children behind, which hold a lock for as long as they live. `timeout`
// moves to a process group of its own.
class Straggler : public testing::Test {
 protected:
  [[nodiscard]] std::string command(const std::string& then) const {
    return "exec 9>>" + lock_.path() +
           "; flock 9; sleep 60 &\n"
           "timeout 60 sh -c 'echo $IN >&9; sleep 60' &\n"
           "until [ -s " +
           lock_.path() + " ]; do sleep 0.01; done; " + then;
  }
  void wait_for_start() const {
    while (std::filesystem::file_size(lock_.path()) == 0) ::usleep(1000);
  }
  [[nodiscard]] bool ends_soon() const {
    const Descriptor file(::open(lock_.path().c_str(), O_RDONLY));
    for (int tries = 0; tries < 20'000; ++tries, ::usleep(1000)) {
      if (::flock(file.number(), LOCK_EX | LOCK_NB) == 0) return true;
    }
    return false;
  }

 private:
  TemporaryFile lock_{".lock"};
};

TEST_F(Straggler, EndsWithTheRun) {
  EXPECT_EQ(reply_of(command("exit 1")), Reply::reject);
  EXPECT_TRUE(ends_soon());
}

TEST_F(Straggler, EndsAtATimeOut) {
  EXPECT_EQ(reply_of(command("wait"), {milliseconds(200)}), Reply::time_out);
  EXPECT_TRUE(ends_soon());
}

TEST_F(Straggler, EndsWhenWeAreKilled) {
  {
    WorkerPool victim;
    victim.start<bool>({[&](const Post<bool>&) {
      const auto target = command_target("grep -q later $IN || exit; " + command("wait"), {});
      target->check_text("first");
      target->check_text("later");
    }});
    wait_for_start();
  }
  EXPECT_TRUE(ends_soon());
}

TEST(Shell, RemovesItsScratchFileIfWeAreKilledBeforeTheRun) {
  const std::string path = temporary_path(".ndjson");
  const std::optional<Death> death = run_in_worker({}, [&] {
    const Shell shell(path);
    const TemporaryFile file = TemporaryFile::at(path);
    std::raise(SIGKILL);
  });
  ASSERT_TRUE(death.value_or(Death{}).how.starts_with("signal 9"));
  for (int tries = 0; tries < 20'000 && std::filesystem::exists(path); ++tries) ::usleep(1000);
  EXPECT_FALSE(std::filesystem::exists(path));
}

TEST(FirstFailure, IsFoundWhereverItIs) {
  TermStore terms;
  std::string text;
  for (int i = 0; i < 6; ++i) text += "axiom n" + std::to_string(i) + " : Prop\n";
  const std::vector<Declaration> declarations = io::parse_twin(terms, text);
  for (std::size_t culprit = 0; culprit < declarations.size(); ++culprit) {
    const auto target = command_target("! grep -q '\"n" + std::to_string(culprit) + "\"' $IN");
    const Response whole = target->check({declarations});
    EXPECT_EQ(first_failure(*target, {declarations}, whole).position, culprit);
    EXPECT_EQ(first_failure(*target, {declarations}, whole, 0, 3).position, culprit);
  }
}

}  // namespace
}  // namespace leantwin::fuzz
