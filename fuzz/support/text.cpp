#include "fuzz/support/text.h"

#include <fmt/core.h>

#include <algorithm>

#include "kernel/term/utf8.h"

namespace leantwin::fuzz {
namespace {

bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

}  // namespace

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

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string abbreviated(double number) {
  std::string_view unit;
  for (const std::string_view larger : {"k", "M", "G", "T"}) {
    if (number < 999.5) break;
    number /= 1000;
    unit = larger;
  }
  return number < 10 ? fmt::format("{:.2g}{}", number, unit)
                     : fmt::format("{:.0f}{}", number, unit);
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
