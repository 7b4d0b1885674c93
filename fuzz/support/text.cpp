#include "fuzz/support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace leantwin::fuzz {
namespace {

bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

// How many bytes the first character has, or 0 if they are not UTF-8.
std::size_t decode_first(std::string_view text, char32_t& point) {
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  point = lead & (0x7FU >> length);
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  for (const char next : text.substr(1, length - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80) return 0;
    point = point << 6U | (byte & 0x3FU);
  }
  const bool is_surrogate = point >= 0xD800 && point <= 0xDFFF;
  return point < kLeast[length] || point > 0x10FFFF || is_surrogate ? 0 : length;
}

}  // namespace

Character take_character(std::string_view& text) {
  char32_t point = 0;
  const std::size_t length = decode_first(text, point);
  const Character character =
      length == 0 ? Character{0xFFFD, "\uFFFD"} : Character{point, text.substr(0, length)};
  text.remove_prefix(std::max<std::size_t>(length, 1));
  return character;
}

bool is_control(char32_t point) {
  return point < 0x20 || (point >= 0x7F && point <= 0x9F) || (point >= 0x2028 && point <= 0x202E) ||
         (point >= 0x2066 && point <= 0x2069) || point == 0xFFFE || point == 0xFFFF;
}

std::string markup_escaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [point, bytes] = take_character(text);
    if (point == '<') {
      result += "&lt;";
    } else if (point == '>') {
      result += "&gt;";
    } else if (point == '&') {
      result += "&amp;";
    } else if (point == '"') {
      result += "&quot;";
    } else if (point == '\'') {
      result += "&#39;";
    } else if (point != '\n' && is_control(point)) {
      // XML forbids most of these even as references.
      result += fmt::format("\\u{{{:x}}}", static_cast<std::uint32_t>(point));
    } else {
      result += bytes;
    }
  }
  return result;
}

std::string shell_quoted(std::string_view text) {
  const auto is_plain = [](char c) {
    return is_word_character(c) || std::string_view("-./,:+@").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), is_plain)) return std::string(text);
  std::string result = "'";
  for (const char c : text) result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return result + "'";
}

std::string file_name_from(std::string_view text) {
  constexpr std::size_t kLongest = 100;
  std::string result(text.substr(0, kLongest));
  for (std::size_t i = 0; i < result.size(); ++i) {
    const bool is_inner = i > 0 && i + 1 < result.size();
    const bool is_mark = result[i] == '.' || result[i] == '-';
    if (!is_word_character(result[i]) && !(is_inner && is_mark)) result[i] = '_';
  }
  return result.empty() ? "_" : result;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = text.find(separator); end != std::string_view::npos;
       end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string joined(std::span<const std::string> items, std::string_view separator) {
  std::string result;
  for (const std::string& item : items) {
    if (&item != items.data()) result += separator;
    result += item;
  }
  return result;
}

}  // namespace leantwin::fuzz
