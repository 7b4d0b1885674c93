#include "kernel/io/stream/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestCharacter = 4;

struct WideEncoding {
  std::string_view name;
  std::size_t unit_bytes;
  std::endian order;
};
constexpr WideEncoding kUtf16Little{"UTF-16LE", 2, std::endian::little};
constexpr WideEncoding kUtf16Big{"UTF-16BE", 2, std::endian::big};
constexpr WideEncoding kUtf32Little{"UTF-32LE", 4, std::endian::little};
constexpr WideEncoding kUtf32Big{"UTF-32BE", 4, std::endian::big};

// Not by iconv, which loads a library for each encoding, and so fails in the static binary. `read`
// must be given room for a character.
class Transcoder final : public Filter {
 public:
  Transcoder(Stream source, WideEncoding encoding)
      : Filter(std::move(source)), encoding_(encoding) {}

 private:
  // The two kinds of surrogate, and how many there are of each.
  static constexpr char32_t kHigh = 0xD800;
  static constexpr char32_t kLow = 0xDC00;
  static constexpr char32_t kEach = 0x400;

  std::size_t produce(std::span<char> out) override {
    const std::string_view in = source().peek(kLongestCharacter);
    std::string_view rest = in;
    std::string text;
    while (!rest.empty() && text.size() + kLongestCharacter <= out.size()) {
      const std::optional<char32_t> point = take_point(rest);
      if (point) {
        append_code_point(text, *point);
      } else if (!text.empty()) {
        break;  // more bytes may follow, and else the next call fails at the right place
      } else if (rest.size() < length_at(rest)) {
        fail(InputError::Kind::malformed,
             fmt::format("the file is cut short inside a {} character", encoding_.name));
      } else {
        fail(InputError::Kind::malformed,
             fmt::format("invalid {} at byte {}", encoding_.name, position_));
      }
    }
    source().skip_peeked(in.size() - rest.size());
    position_ += in.size() - rest.size();
    return text.copy(out.data(), out.size());
  }

  // Nothing, and `bytes` stay as they were, unless they begin with a whole and valid character.
  std::optional<char32_t> take_point(std::string_view& bytes) const {
    const std::size_t length = length_at(bytes);
    if (bytes.size() < length) return std::nullopt;
    char32_t point = unit_at(bytes);
    if (length > encoding_.unit_bytes) {
      const char32_t low = unit_at(bytes.substr(2)) - kLow;
      if (low < kEach) point = 0x10000 + (point - kHigh) * kEach + low;
    }
    if (point - kHigh < 2 * kEach || point > 0x10FFFF) return std::nullopt;
    bytes.remove_prefix(length);
    return point;
  }

  [[nodiscard]] std::size_t length_at(std::string_view bytes) const {
    const bool is_pair =
        encoding_.unit_bytes == 2 && bytes.size() >= 2 && unit_at(bytes) - kHigh < kEach;
    return is_pair ? 4 : encoding_.unit_bytes;
  }

  [[nodiscard]] char32_t unit_at(std::string_view bytes) const {
    char32_t unit = 0;
    for (std::size_t at = 0; at < encoding_.unit_bytes; ++at) {
      const std::size_t next =
          encoding_.order == std::endian::big ? at : encoding_.unit_bytes - 1 - at;
      unit = unit << 8U | static_cast<unsigned char>(bytes[next]);
    }
    return unit;
  }

  WideEncoding encoding_;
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
const WideEncoding* wide_encoding(std::string_view head) {
  if (head.size() < 2) return nullptr;
  const auto zeros_at = [&](std::size_t at, std::size_t count) {
    return head.substr(at, count) == "\0\0\0"sv.substr(0, count);
  };
  if (head.starts_with("\xFF\xFE\0\0"sv)) return &kUtf32Little;
  if (head.starts_with("\0\0\xFE\xFF"sv)) return &kUtf32Big;
  if (head.starts_with("\xFF\xFE"sv)) return &kUtf16Little;
  if (head.starts_with("\xFE\xFF"sv)) return &kUtf16Big;
  if (head[0] != '\0')
    return zeros_at(1, 3) ? &kUtf32Little : zeros_at(1, 1) ? &kUtf16Little : nullptr;
  if (head[1] != '\0') return &kUtf16Big;
  return head.size() > 3 && zeros_at(0, 3) && head[3] != '\0' ? &kUtf32Big : nullptr;
}

}  // namespace

Stream decoded(Stream stream) {
  if (const WideEncoding* encoding = wide_encoding(stream->peek(kLongestCharacter))) {
    stream = std::make_unique<Transcoder>(std::move(stream), *encoding);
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
