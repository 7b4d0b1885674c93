#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/files.h"
#include "fuzz/support/json.h"
#include "fuzz/support/selection.h"
#include "fuzz/support/text.h"
#include "fuzz/workers/worker.h"
#include "kernel/io/input.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz {
namespace {

TEST(Json, AnyBytesMakeAValidString) {
  EXPECT_EQ(Json("a\"\\\n\x1b</é").text(), R"("a\"\\\n\u001b\u003c/é")");
  // A cut character, an overlong one and a surrogate.
  EXPECT_EQ(Json("\xC3").text(), "\"\uFFFD\"");
  EXPECT_EQ(Json("\xC0\x80").text(), "\"\uFFFD\uFFFD\"");
  EXPECT_EQ(Json("\xED\xA0\x80").text(), "\"\uFFFD\uFFFD\uFFFD\"");
}

TEST(Json, NestsValues) {
  const JsonObject object = JsonObject()
                                .add("a", JsonArray().add(1).add(true).add(0.5))
                                .add("b", std::numeric_limits<double>::infinity());
  EXPECT_EQ(Json(object).text(), R"({"a": [1, true, 0.5], "b": null})");
}

TEST(UntrustedText, StaysTextInMarkupShellsAndFileNames) {
  EXPECT_EQ(markup_escaped("<a b=\"&\">\x01"), "&lt;a b=&quot;&amp;&quot;&gt;\\u{1}");
  EXPECT_EQ(shell_quoted("a/b.twin"), "a/b.twin");
  EXPECT_EQ(shell_quoted("it's $x"), R"('it'\''s $x')");
  EXPECT_EQ(shell_quoted(""), "''");
  EXPECT_EQ(file_name_from("../-a b"), "_._-a_b");
  EXPECT_EQ(file_name_from(".."), "__");
}

TEST(Text, NumbersAreReadable) {
  EXPECT_EQ(with_commas(999), "999");
  EXPECT_EQ(with_commas(1'234'567), "1,234,567");
  EXPECT_EQ(abbreviated(0), "0");
  EXPECT_EQ(abbreviated(987), "987");
  EXPECT_EQ(abbreviated(12'345), "12k");
  EXPECT_EQ(abbreviated(999'999), "1M");
  EXPECT_EQ(abbreviated(1'234'567), "1.2M");
}

TEST(OutputFile, AppearsWholeOrNotAtAll) {
  TemporaryFile old(".txt");
  old.write("old");
  OutputFile(old.path()).write("abandoned");
  EXPECT_EQ(io::read_text(old.path()), "old");
  OutputFile file(old.path());
  file.write("new");
  EXPECT_EQ(io::read_text(old.path()), "old");
  file.commit();
  EXPECT_EQ(io::read_text(old.path()), "new");
}

TEST(OutputFile, LeavesNoDraftIfWeAreKilled) {
  const std::string folder = temporary_path("");
  std::filesystem::create_directory(folder);
  const Descriptor nameless(::open(folder.c_str(), O_WRONLY | O_TMPFILE, 0600));
  run_in_worker({}, [&] {
    OutputFile file(folder + "/out");
    file.write("half");
    std::raise(SIGKILL);
  });
  const bool is_clean = std::filesystem::is_empty(folder);
  std::filesystem::remove_all(folder);
  if (nameless.number() < 0 || !std::filesystem::exists("/proc/self/fd")) {
    GTEST_SKIP() << "a draft needs a name here";
  }
  EXPECT_TRUE(is_clean);
}

TEST(DependencyIndex, KeepsAllThatAVerdictCanDependOn) {
  TermStore terms;
  const std::vector<Declaration> declarations = io::parse_twin(terms, R"(
    inductive T : Type
    axiom idle : Prop
    axiom x : Prop
    def x : Prop := T.rec_1
  )");
  const DependencyIndex index(terms, declarations);
  EXPECT_EQ(index.closure(std::vector<std::size_t>{3}), (std::vector<std::size_t>{0, 2, 3}));
  EXPECT_EQ(index.closure(std::vector{terms.name("idle"), terms.name("absent")}),
            std::vector<std::size_t>{1});
}

}  // namespace
}  // namespace leantwin::fuzz
