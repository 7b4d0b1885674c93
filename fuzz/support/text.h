// Text for output: numbers and lists made readable, and untrusted text made to stay text.
// `printable` in kernel/term/print.h does that for a terminal.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace leantwin::fuzz {

// For the content or a quoted attribute of XML or HTML. Line breaks are kept.
std::string markup_escaped(std::string_view text);

// One word of a POSIX shell command.
std::string shell_quoted(std::string_view text);

// One short component of a path, of ASCII letters, digits, `_`, `-` and inner dots.
std::string file_name_from(std::string_view text);

// As "1 case" and "2 cases".
std::string counted(std::uint64_t count, std::string_view noun);

// As "1,234,567".
std::string with_commas(std::uint64_t number);

// As "987", "12k" and "1.2M".
std::string abbreviated(double number);

// The pieces between separators: one more than there are of them.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string joined(std::span<const std::string> items, std::string_view separator = ", ");

}  // namespace leantwin::fuzz
