#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace leantwin {

inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
}

// Removes and returns the first code point of non-empty `text`. Invalid UTF-8 leaves it as it was.
inline std::optional<char32_t> take_code_point(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) {
    text.remove_prefix(1);
    return lead;
  }
  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return std::nullopt;
  char32_t point = lead & (0x7FU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if (!is_continuation_byte(next)) return std::nullopt;
    point = point << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  }
  const bool overlong = (length == 3 && point < 0x800) || (length == 4 && point < 0x10000);
  if (overlong || (point >= 0xD800 && point < 0xE000) || point > 0x10FFFF) return std::nullopt;
  text.remove_prefix(length);
  return point;
}

struct Character {
  char32_t point;
  std::string_view bytes;
};

// Removes the first character of non-empty `text`. A byte that begins none is U+FFFD.
inline Character take_character(std::string_view& text) {
  const std::string_view whole = text;
  if (const std::optional<char32_t> point = take_code_point(text)) {
    return {*point, whole.substr(0, whole.size() - text.size())};
  }
  text.remove_prefix(1);
  return {0xFFFD, "\uFFFD"};
}

// The length of the longest prefix that is valid UTF-8.
inline std::size_t utf8_prefix(std::string_view bytes) {
  std::string_view rest = bytes;
  while (!rest.empty() && take_code_point(rest)) {
  }
  return bytes.size() - rest.size();
}

// The nearest place to cut `text`, at `place` or before it, that parts no character's bytes.
inline std::size_t character_start(std::string_view text, std::size_t place) {
  while (place > 0 && place < text.size() && is_continuation_byte(text[place])) --place;
  return place;
}

// Whether it could move a cursor, break a line, or hide or reorder what is shown.
inline bool is_control(char32_t point) {
  const auto within = [&](char32_t first, char32_t last) {
    return first <= point && point <= last;
  };
  return point < 0x20 || within(0x7F, 0xA0) || point == 0x61C || within(0x200B, 0x200F) ||
         within(0x2028, 0x202E) || within(0x2060, 0x2069) || point == 0xFEFF ||
         within(0xFFFE, 0xFFFF);
}

inline void append_code_point(std::string& text, char32_t point) {
  const unsigned tail = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  const unsigned lead = tail == 0 ? 0 : 0xFF80U >> tail;
  text += static_cast<char>(lead | point >> (6 * tail));
  for (unsigned left = tail; left-- > 0;) {
    text += static_cast<char>(0x80U | (point >> (6 * left) & 0x3FU));
  }
}

}  // namespace leantwin
