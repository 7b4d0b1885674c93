#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>
#include <vector>

#include "kernel/io/ndjson/tables.h"
#include "kernel/term/utf8.h"

namespace leantwin::io::ndjson {

static_assert(std::endian::native == std::endian::little);

// Each method matches a piece of a line and moves past it, or returns false. None matches an LF but
// `end`, so a scan never leaves its line by more than the buffer's padding.
class LineScanner {
 public:
  LineScanner(const char* at, const ExportTables& tables) : at_(at), tables_(tables) {}

  [[nodiscard]] const char* position() const { return at_; }

  template <std::size_t Size>
  [[gnu::always_inline]] bool text(const char (&expected)[Size]) {  // NOLINT(*-avoid-c-arrays)
    if (std::memcmp(at_, expected, Size - 1) != 0) return false;
    at_ += Size - 1;
    return true;
  }
  [[gnu::always_inline]] bool end() { return text("}\n"); }

  // Up to 16 digits. The next piece then fails to match a longer number.
  [[gnu::always_inline]] bool read(std::uint64_t& number) {
    const char first = *at_;
    const unsigned length = digits(number);
    if (length == 0 || (first == '0' && length > 1)) return false;
    if (length == kWordBytes) [[unlikely]] {
      constexpr std::array<std::uint32_t, kWordBytes + 1> kPowers{
          1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
      std::uint64_t low = 0;
      const unsigned more = digits(low);
      number = number * kPowers[more] + low;
    }
    return true;
  }

  bool read(std::uint32_t& count) {
    std::uint64_t number = 0;
    if (!read(number) || number > std::numeric_limits<std::uint32_t>::max()) return false;
    count = static_cast<std::uint32_t>(number);
    return true;
  }

  bool read(bool& flag) {
    flag = text("true");
    return flag || text("false");
  }

  [[gnu::always_inline]] bool read(BinderInfo& info) {
    const auto is = [&](BinderInfo found) {
      info = found;
      return true;
    };
    return (text(R"("default")") && is(BinderInfo::plain)) ||
           (text(R"("implicit")") && is(BinderInfo::implicit)) ||
           (text(R"("instImplicit")") && is(BinderInfo::instance)) ||
           (text(R"("strictImplicit")") && is(BinderInfo::strict_implicit));
  }

  bool read(Hints& hints) {
    if (text(R"({"regular":)")) return read(hints.height) && text("}");
    hints.kind = text(R"("abbrev")") ? Hints::Kind::abbrev : Hints::Kind::opaque;
    return hints.kind == Hints::Kind::abbrev || text(R"("opaque")");
  }

  // A string with no escapes.
  bool read(std::string_view& string) {
    if (!text("\"")) return false;
    const char* begin = at_;
    unsigned bits = 0;
    for (; *at_ != '"'; ++at_) {
      const auto byte = static_cast<unsigned char>(*at_);
      if (byte < ' ' || byte == '\\') return false;
      bits |= byte;
    }
    string = {begin, at_++};
    return bits < 0x80 || utf8_prefix(string) == string.size();
  }

  // A reference to a name, a level or a term.
  template <class Item>
  [[gnu::always_inline]] bool read(Item& item) {
    std::uint64_t index = 0;
    return read(index) && tables_.find(index, item);
  }

  template <class Item>
  bool read(std::vector<Item>& items) {
    if (!text("[")) return false;
    if (text("]")) return true;
    do {
      if (!read(items.emplace_back())) return false;
    } while (text(","));
    return text("]");
  }

  template <std::size_t Size, class Value>
  [[gnu::always_inline]] bool field(const char (&before)[Size],  // NOLINT(*-avoid-c-arrays)
                                    Value& value) {
    return text(before) && read(value);
  }

 private:
  static constexpr unsigned kWordBytes = 8;

  // Reads up to eight digits at once, and returns how many.
  [[gnu::always_inline]] unsigned digits(std::uint64_t& value) {
    constexpr std::uint64_t kEach = 0x0101010101010101;
    std::uint64_t word = 0;
    std::memcpy(&word, at_, kWordBytes);
    word ^= kEach * '0';
    const std::uint64_t others = ((word + kEach * (0x80 - 10)) | word) & kEach * 0x80;
    const unsigned length = static_cast<unsigned>(std::countr_zero(others)) / 8;
    if (length == 0) return 0;
    at_ += length;
    // Pad with leading zeros, then join neighbours: digits to pairs, to fours, to eight.
    word <<= 8 * (kWordBytes - length);
    word = (word * (10 * 0x100 + 1)) >> 8U & 0x00FF00FF00FF00FF;
    word = (word * (100 * 0x10000 + 1)) >> 16U & 0x0000FFFF0000FFFF;
    value = (word * (10'000 * 0x100000000 + 1)) >> 32U;
    return length;
  }

  const char* at_;
  const ExportTables& tables_;
};

}  // namespace leantwin::io::ndjson
