#include "kernel/io/twin/spelling.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::io::twin {
namespace {

constexpr auto kKeywords = std::to_array<std::string_view>(
    {"Prop", "Sort",    "Type",         "abbrev", "axiom",   "constructor", "def",
     "end",  "example", "forall",       "fun",    "have",    "import",      "inductive",
     "let",  "mutual",  "no_recursors", "opaque", "partial", "quot",        "recursor",
     "rule", "share",   "theorem",      "unsafe", "where"});
static_assert(std::is_sorted(kKeywords.begin(), kKeywords.end()));

bool within(char32_t point, char32_t first, char32_t last) {
  return first <= point && point <= last;
}

// Latin letters with accents, Greek but for λ, Π and Σ, and the mathematical alphabets.
bool is_letter_like(char32_t point) {
  if (std::u32string_view(U"λΠΣ×÷").find(point) != std::u32string_view::npos) return false;
  return within(point, 0xC0, 0x17F) || within(point, 0x391, 0x3FB) ||
         within(point, 0x1F00, 0x1FFE) || within(point, 0x2100, 0x214F) ||
         within(point, 0x1D49C, 0x1D59F);
}

bool is_subscript(char32_t point) {
  return within(point, 0x2080, 0x209C) || within(point, 0x1D62, 0x1D6A) || point == 0x2C7C;
}

char32_t take_point_or_byte(std::string_view& text) {
  if (const std::optional<char32_t> point = take_code_point(text)) return *point;
  const auto byte = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  return byte;
}

bool is_word(std::string_view text, Notation notation) {
  if (text.empty() || text == "_") return false;
  for (bool first = true; !text.empty(); first = false) {
    const std::optional<char32_t> point = take_code_point(text);
    if (!point || (notation == Notation::ascii && *point >= 0x80)) return false;
    if (!(first ? starts_word(*point) : continues_word(*point))) return false;
  }
  return true;
}

void append_quoted(std::string& out, std::string_view text, char32_t open, char32_t close,
                   Notation notation) {
  append_code_point(out, open);
  while (!text.empty()) {
    const char32_t point = take_point_or_byte(text);
    if (point == '\n') {
      out += "\\n";
    } else if (point == '\\' || (point == '"' && close == '"')) {
      out += {'\\', static_cast<char>(point)};
    } else if (point == close || is_control(point) ||
               (notation == Notation::ascii && point >= 0x80)) {
      out += fmt::format("\\u{{{:x}}}", static_cast<std::uint32_t>(point));
    } else {
      append_code_point(out, point);
    }
  }
  append_code_point(out, close);
}

}  // namespace

bool starts_word(char32_t point) {
  return within(point, 'a', 'z') || within(point, 'A', 'Z') || point == '_' ||
         (point >= 0x80 && is_letter_like(point));
}

bool continues_word(char32_t point) {
  return starts_word(point) || within(point, '0', '9') || point == '\'' || point == '!' ||
         point == '?' || is_subscript(point);
}

bool is_keyword(std::string_view word) {
  return std::binary_search(kKeywords.begin(), kKeywords.end(), word);
}

bool is_plain_word(std::string_view component, Notation notation) {
  return is_word(component, notation) && !is_keyword(component);
}

std::string spell_name(Name name, Notation notation) {
  std::vector<Name> components;
  for (; !name.is_anonymous(); name = name.prefix()) components.push_back(name);
  std::string out = components.empty() || components.back().is_number() ? "_" : "";
  for (auto at = components.rbegin(); at != components.rend(); ++at) {
    if (!out.empty()) out += '.';
    if (at->is_number()) {
      out += std::to_string(at->number());
    } else if (components.size() == 1 ? is_plain_word(at->text(), notation)
                                      : is_word(at->text(), notation)) {
      out += at->text();
    } else if (notation == Notation::ascii) {
      append_quoted(out, at->text(), '`', '`', notation);
    } else {
      append_quoted(out, at->text(), U'«', U'»', notation);
    }
  }
  return out;
}

std::string spell_string(std::string_view text, Notation notation) {
  std::string out;
  append_quoted(out, text, '"', '"', notation);
  return out;
}

std::string comment_lines(std::string_view comment) {
  std::string text;
  while (!comment.empty()) {
    const std::string_view line = comment.substr(0, comment.find('\n'));
    text += line.empty() ? "--\n" : "-- " + printable(line) + "\n";
    comment.remove_prefix(std::min(line.size() + 1, comment.size()));
  }
  return text;
}

}  // namespace leantwin::io::twin
