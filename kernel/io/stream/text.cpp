#include "kernel/io/stream/text.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstring>

#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestCharacter = 4;

// `read` must be given room for a character.
class Transcoder final : public Filter {
 public:
  Transcoder(Stream source, const char* encoding)
      : Filter(std::move(source)), encoding_(encoding), state_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1) {
      fail(InputError::Kind::unsupported,
           fmt::format("this system cannot decode {}; save the file as UTF-8", encoding));
    }
  }
  ~Transcoder() override { iconv_close(state_); }

 private:
  std::size_t produce(std::span<char> out) override {
    const std::string_view in = source().peek(kLongestCharacter);
    if (in.empty()) return 0;
    char* from = const_cast<char*>(in.data());  // NOLINT(*-const-cast): iconv only reads it
    char* to = out.data();
    std::size_t unread = in.size();
    std::size_t room = out.size();
    iconv(state_, &from, &unread, &to, &room);
    if (unread == in.size()) {
      fail(InputError::Kind::malformed,
           errno == EINVAL ? fmt::format("the file is cut short inside a {} character", encoding_)
                           : fmt::format("invalid {} at byte {}", encoding_, position_));
    }
    source().skip_peeked(in.size() - unread);
    position_ += in.size() - unread;
    return out.size() - room;
  }

  const char* encoding_;
  iconv_t state_;
  std::uint64_t position_ = 0;
};

// Turns CRLF and a lone CR into LF.
class LineEndFilter final : public Filter {
 public:
  using Filter::Filter;

 private:
  std::size_t produce(std::span<char> out) override {
    for (;;) {
      if (out.size() < kLongestCharacter) source().peek(1);  // for a Transcoder's sake
      const std::size_t count = source().read(out);
      if (!after_return_ && std::memchr(out.data(), '\r', count) == nullptr) return count;
      const std::size_t kept = rewrite(out.first(count));
      if (kept > 0 || count == 0) return kept;
    }
  }

  std::size_t rewrite(std::span<char> bytes) {
    std::size_t kept = 0;
    for (const char byte : bytes) {
      if (byte != '\n' || !after_return_) bytes[kept++] = byte == '\r' ? '\n' : byte;
      after_return_ = byte == '\r';
    }
    return kept;
  }

  bool after_return_ = false;
};

// By its byte-order mark or, without one, by the zero bytes of an ASCII first character.
const char* wide_encoding(std::string_view head) {
  if (head.size() < 2) return nullptr;
  const auto zeros_at = [&](std::size_t at, std::size_t count) {
    return head.substr(at, count) == "\0\0\0"sv.substr(0, count);
  };
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE"sv)) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF"sv)) return "UTF-16BE";
  if (head[0] != '\0') return zeros_at(1, 3) ? "UTF-32LE" : zeros_at(1, 1) ? "UTF-16LE" : nullptr;
  if (head[1] != '\0') return "UTF-16BE";
  return head.size() > 3 && zeros_at(0, 3) && head[3] != '\0' ? "UTF-32BE" : nullptr;
}

}  // namespace

Stream decoded(Stream stream) {
  if (const char* encoding = wide_encoding(stream->peek(kLongestCharacter))) {
    stream = std::make_unique<Transcoder>(std::move(stream), encoding);
  }
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  while (stream->peek(kMark.size()).starts_with(kMark)) stream->skip_peeked(kMark.size());
  return std::make_unique<LineEndFilter>(std::move(stream));
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kShown = 60;
  if (text.size() <= kShown) return fmt::format("\"{}\"", printable(text));
  return fmt::format("\"{}...\"", printable(text.substr(0, character_start(text, kShown))));
}

}  // namespace leantwin::io
