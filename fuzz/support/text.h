// Untrusted text, made to stay text. `printable` in kernel/term/print.h does it for a terminal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace leantwin::fuzz {

// For the content or a quoted attribute of XML or HTML. Line breaks are kept.
std::string markup_escaped(std::string_view text);

// One word of a POSIX shell command.
std::string shell_quoted(std::string_view text);

// One short component of a path, of ASCII letters, digits, `_`, `-` and inner dots.
std::string file_name_from(std::string_view text);

// As "1 case" and "2 cases".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace leantwin::fuzz
