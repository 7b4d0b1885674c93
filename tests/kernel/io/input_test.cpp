#include "kernel/io/input.h"

#include <gtest/gtest.h>
#include <iconv.h>
#include <lzma.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include <array>

#include "tests/kernel/io/support.h"

namespace leantwin::io {
namespace {

const std::string kTwinSample = "-- é\naxiom α : Type\ndef 𝔸 : Type :=\n  α\n";

std::string gzip_packed(const std::string& text) {
  InputFolder folder;
  const std::string path = folder.path() + "/packed";
  gzFile file = gzopen(path.c_str(), "wb");
  gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
  gzclose(file);
  return contents_of(path);
}

std::string xz_packed(const std::string& text) {
  std::string packed(lzma_stream_buffer_bound(text.size()), '\0');
  std::size_t size = 0;
  EXPECT_EQ(lzma_easy_buffer_encode(
                0, LZMA_CHECK_CRC64, nullptr, reinterpret_cast<const std::uint8_t*>(text.data()),
                text.size(), reinterpret_cast<std::uint8_t*>(packed.data()), &size, packed.size()),
            LZMA_OK);
  return packed.substr(0, size);
}

std::string zstd_packed(const std::string& text) {
  std::string packed(ZSTD_compressBound(text.size()), '\0');
  return packed.substr(0, ZSTD_compress(packed.data(), packed.size(), text.data(), text.size(), 1));
}

constexpr std::array kPackers{gzip_packed, xz_packed, zstd_packed};

std::string encoded_as(const char* encoding, std::string text) {
  std::string wide(text.size() * 4, '\0');
  char* from = text.data();
  char* to = wide.data();
  std::size_t unread = text.size();
  std::size_t room = wide.size();
  iconv_t state = iconv_open(encoding, "UTF-8");
  iconv(state, &from, &unread, &to, &room);
  iconv_close(state);
  return wide.substr(0, wide.size() - room);
}

std::vector<std::string> saved_forms(const std::string& text) {
  const std::string mark = "\xEF\xBB\xBF";
  const std::string crlf = with_replaced(text, "\n", "\r\n");
  std::vector<std::string> forms{mark + text,
                                 crlf,
                                 with_replaced(text, "\n", "\r"),
                                 "\n \n" + with_replaced(text, "\n", " \n\t\n"),
                                 text.substr(0, text.size() - 1),
                                 gzip_packed(zstd_packed(encoded_as("UTF-16LE", mark + crlf)))};
  for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    forms.push_back(encoded_as(encoding, mark + crlf));
    forms.push_back(encoded_as(encoding, text));
  }
  for (const auto pack : kPackers) {
    forms.push_back(pack(text));
    forms.push_back(pack(text.substr(0, 5)) + pack("") + pack(text.substr(5)));
  }
  return forms;
}

TEST(SavedForms, ReadAsThePlainFileDoes) {
  for (const std::string& text : {kEveryRecord, kTwinSample}) {
    const std::string expected = outcome_of_bytes(text);
    ASSERT_TRUE(says(expected, kExportHeader, "𝔸"));
    for (const std::string& form : saved_forms(text)) EXPECT_EQ(outcome_of_bytes(form), expected);
  }
}

TEST(SavedForms, KeepTheirLineNumbersAcrossBuffers) {
  std::string text = kExportHeader;
  for (int index = 1; index <= 20'000; ++index) {
    text += R"({"in":)" + std::to_string(index) + R"(,"str":{"pre":0,"str":"𝔸"}})" + "\n";
  }
  const std::string crlf = with_replaced(text + "oops\n", "\n", "\r\n");
  for (const std::string& form : {crlf, encoded_as("UTF-16LE", crlf), zstd_packed(crlf)}) {
    EXPECT_TRUE(says(outcome_of_bytes(form), "malformed: in:20002:", "oops"));
  }
}

TEST(SavedForms, IncludeWhatJqWrites) {
  std::string spaced = with_replaced(with_replaced(kEveryRecord, "\":", "\" : "), ",\"", ", \"");
  spaced = with_replaced(spaced, "α𝔸", R"(\u03b1\ud835\udd38)");
  EXPECT_EQ(outcome_of_bytes(spaced), kEveryRecord);
  const std::string indented =
      with_replaced(with_replaced(kEveryRecord, "{\"", "{\n  \""), "}\n", "\n}\n");
  EXPECT_EQ(outcome_of_bytes(indented), kEveryRecord);
  EXPECT_TRUE(
      says(outcome_of_bytes(indented.substr(0, indented.size() - 3)), "malformed", "cut short"));
}

TEST(BrokenInput, ACutOrCorruptArchiveIsMalformed) {
  for (const auto pack : kPackers) {
    const std::string packed = pack(kEveryRecord);
    for (std::size_t size = 8; size < packed.size(); size += size + 30 < packed.size() ? 17 : 1) {
      EXPECT_TRUE(says(outcome_of_bytes(packed.substr(0, size)), "malformed", "archive is cut"));
    }
    EXPECT_TRUE(says(outcome_of_bytes(packed + "and some other bytes"), "malformed", "corrupt"));
  }
}

TEST(BrokenInput, IsNamedForWhatItIs) {
  struct Case {
    std::string bytes;
    std::string kind;
    std::string cause;
  };
  const std::string wide = encoded_as("UTF-16LE", kEveryRecord);
  const std::vector<Case> cases{
      {"", "malformed", "empty"},
      {"\xEF\xBB\xBF \r\n", "malformed", "empty"},
      {gzip_packed(""), "malformed", "empty"},
      {"✔ [2/3] Built Foo\n" + kEveryRecord, "malformed", "Lake"},
      {"[2/3] Building Foo\n" + kEveryRecord, "malformed", "Lake"},
      {"2.0.0\n1 #NS 0 Nat\n", "unsupported", "export again"},
      {"1 #NS 0 Nat\n", "unsupported", "export again"},
      {"theorem foo : 1 + 1 = 2 := by\n  simp\n", "malformed", "Lean source"},
      {"[{\"meta\":{}}]", "unsupported", "JSON array"},
      {"<!DOCTYPE html>", "unsupported", "HTML"},
      {"BZh91AY&SY", "unsupported", "bzip2"},
      {std::string(10, '\0'), "unsupported", "binary"},
      {wide.substr(0, wide.size() - 1), "malformed", "cut short"},
      {wide + "\x01\xDC", "malformed", "invalid UTF-16LE"},
      {"axiom \xE9 : Type\n", "malformed", "UTF-8"},
  };
  for (const auto& [bytes, kind, cause] : cases) {
    EXPECT_TRUE(says(outcome_of_bytes(bytes), kind + ": in:", cause));
  }
  EXPECT_TRUE(says(outcome_of_bytes(kTwinSample, "Foo.lean"), "unsupported", "Lean source"));
  EXPECT_TRUE(says(outcome_of_bytes(kTwinSample, "in", {.limits = {.text_bytes = 10}}),
                   "unsupported", "--max-text"));
}

TEST(Input, AMissingFileIsUnreadable) {
  const InputFolder folder;
  EXPECT_TRUE(says(outcome_of_input(folder.path() + "/none"), "unreadable", "No such file"));
  EXPECT_TRUE(says(outcome_of_input("none.ndjson"), "unreadable", "no such file"));
  EXPECT_TRUE(says(outcome_of_input(folder.path()), "unreadable", "directory"));
}

TEST(Input, ATwinFileImportsAnySavedForm) {
  InputFolder folder;
  folder.put("Base.twin", gzip_packed(encoded_as("UTF-16BE", kTwinSample)));
  EXPECT_EQ(outcome_of_input(folder.put("main.twin", "import \"Base.twin\"\n")),
            outcome_of_bytes(kTwinSample));
  EXPECT_EQ(read_text(folder.path() + "/Base.twin"), kTwinSample);
}

TEST(Input, APipeIsSharedBetweenStores) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ASSERT_EQ(write(ends[1], kEveryRecord.data(), kEveryRecord.size()), kEveryRecord.size());
  close(ends[1]);
  const SharedInput input("/dev/fd/" + std::to_string(ends[0]));
  close(ends[0]);
  for (int reader = 0; reader < 2; ++reader) {
    EXPECT_EQ(outcome_of([&](TermStore& terms) { return input.open(terms); }), kEveryRecord);
  }
}

TEST(Input, ProgressReachesOne) {
  InputFolder folder;
  TermStore terms;
  const auto source = open_input(terms, folder.put("a b.ndjson.xz", xz_packed(kEveryRecord)));
  EXPECT_EQ(read_all(*source).size(), 7U);
  EXPECT_EQ(source->progress(), 1.0);
}

}  // namespace
}  // namespace leantwin::io
