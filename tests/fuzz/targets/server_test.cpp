#include "fuzz/targets/protocol/server.h"

#include <gtest/gtest.h>

#include "fuzz/support/files.h"
#include "fuzz/targets/shell.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz {
namespace {

// Servers in the shell, which take only axioms. Each notes the requests that it gets.
class ScriptedServer : public testing::Test {
 protected:
  // It runs `on_bad` for the declaration of a name `bad`, and accepts any other.
  std::shared_ptr<Target> server(const std::string& on_bad, TargetLimits limits = {}) {
    return server_target("exec 9>>" + log_.path() + R"(; printf S >&9; echo '{"protocol":1}'
      while read -r line; do case $line in
        *'"meta"'*) bad= ;;
        *'"keep"'*) printf K >&9 ;;
        *'"str":"bad"'*) bad=yes ;;
        *'"axiom"'*) printf a >&9
          if [ -n "$bad" ]; then )" +
                             on_bad + R"(; else echo '{"verdict":"accept"}'; fi ;;
      esac; done)",
                         limits);
  }

  Response ask(Target& target, const std::string& text) {
    return target.check({io::parse_twin(terms_, text), &base_});
  }

  // `S` for a start, `K` for `keep`, and `a` for a declaration.
  [[nodiscard]] std::string requests() const { return read_file(log_.path()); }

  TemporaryFile log_{""};
  TermStore terms_;
  Exporter base_{terms_, io::parse_twin(terms_, "axiom P : Prop")};
};

TEST_F(ScriptedServer, ChecksTheBaseOnceAndNamesTheDeclarationThatFails) {
  const auto target = server(R"(echo '{"verdict":"reject","reason":"why","message":"words"}')");
  EXPECT_EQ(ask(*target, "axiom a : P").reply, Reply::accept);
  const Response response = ask(*target, "axiom a : P\naxiom bad : P\naxiom unsent : P");
  EXPECT_EQ(response.reply, Reply::reject);
  EXPECT_EQ(response.position, 1U);
  EXPECT_EQ(response.ending, "why");
  EXPECT_EQ(response.output, "words");
  EXPECT_EQ(requests(), "SaKaaa");
}

TEST_F(ScriptedServer, ACrashCostsOneCaseAndARestart) {
  const auto target = server("echo last words >&2; kill -SEGV $$");
  const Response response = ask(*target, "axiom bad : P");
  EXPECT_EQ(response.reply, Reply::crash);
  EXPECT_NE(response.output.find("last words"), std::string::npos);
  EXPECT_EQ(ask(*target, "axiom a : P").reply, Reply::accept);
  EXPECT_EQ(requests(), "SaKaSaKa");
}

TEST_F(ScriptedServer, SoDoesAHang) {
  const auto target = server("sleep 60");
  ASSERT_EQ(ask(*target, "axiom a : P").reply, Reply::accept);
  target->limits().time = std::chrono::milliseconds(50);
  EXPECT_EQ(ask(*target, "axiom bad : P").reply, Reply::time_out);
  target->limits() = {};
  EXPECT_EQ(ask(*target, "axiom a : P").reply, Reply::accept);
}

TEST_F(ScriptedServer, ABreachOfTheProtocolIsNoAnswer) {
  for (const char* breach : {"echo ok", R"(echo '{"verdict":"maybe"}')", "echo '{}'"}) {
    EXPECT_THROW(ask(*server(breach), "axiom bad : P"), CannotRun) << breach;
  }
  for (const char* command : {"true", "echo hello", R"(echo '{"protocol":2}')"}) {
    EXPECT_THROW(ask(*server_target(command), "axiom a : P"), CannotRun) << command;
  }
}

}  // namespace
}  // namespace leantwin::fuzz
