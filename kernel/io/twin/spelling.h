// How names and strings are spelled: what the lexer and the writer must agree on.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "kernel/io/twin/writer.h"
#include "kernel/term/name.h"

namespace leantwin::io::twin {

inline constexpr std::string_view kFormatVersion = "1";

// In the order of DefinitionKind and of QuotKind.
inline constexpr std::array<std::string_view, 5> kDefinitionWords = {"axiom", "def", "theorem",
                                                                     "opaque", "example"};
inline constexpr std::array<std::string_view, 4> kQuotWords = {"type", "ctor", "lift", "ind"};

bool starts_word(char32_t point);
bool continues_word(char32_t point);
bool is_keyword(std::string_view word);

// Whether `component` can stand first in a name without quotes.
bool is_plain_word(std::string_view component, Notation notation);

std::string spell_name(Name name, Notation notation);
std::string spell_string(std::string_view text, Notation notation);

// Any text as whole lines of comment, which Lean takes too.
std::string comment_lines(std::string_view comment);

}  // namespace leantwin::io::twin
