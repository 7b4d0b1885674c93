#include "kernel/io/twin/lexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "kernel/io/twin/spelling.h"
#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::io::twin {
namespace {

struct Symbol {
  std::string_view written;
  std::string_view meaning = written;
};

// A longer symbol stands before its prefix.
constexpr Symbol kSymbols[] = {
    {"("},       {")"},       {":="},          {":"},           {","},       {".{"}, {".("},
    {"{"},       {"}"},       {"["},           {"]"},           {"=>"},      {"->"}, {"+"},
    {";"},       {"|"},       {"@["},          {"@"},           {"?"},       {"⦃"},  {"⦄"},
    {"→", "->"}, {"↦", "=>"}, {"∀", "forall"}, {"Π", "forall"}, {"λ", "fun"}};

constexpr std::size_t kExcerptBytes = 70;  // on each side of the caret

bool is_decimal_digit(char c) {
  return c >= '0' && c <= '9';
}

std::size_t count_characters(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_continuation_byte));
}

bool is_numeral(std::string_view text) {
  if (text.size() > 2 && text.starts_with("0x")) {
    return text.find_first_not_of("0123456789abcdefABCDEF", 2) == std::string_view::npos;
  }
  return std::all_of(text.begin(), text.end(), is_decimal_digit);
}

std::string shown_without_tabs(std::string_view text) {
  std::string spaced(text);
  std::replace(spaced.begin(), spaced.end(), '\t', ' ');
  return printable(spaced);
}

std::string shown_start(std::string_view text) {
  if (text.size() <= kExcerptBytes) return shown_without_tabs(text);
  return shown_without_tabs(text.substr(0, character_start(text, kExcerptBytes))) + "...";
}

std::string shown_end(std::string_view text) {
  if (text.size() <= kExcerptBytes) return shown_without_tabs(text);
  text.remove_prefix(character_start(text, text.size() - kExcerptBytes));
  return "..." + shown_without_tabs(text);
}

}  // namespace

Lexer::Lexer(std::string_view text, std::string_view file_name)
    : text_(text), file_name_(file_name) {
  if (text_.starts_with("\xEF\xBB\xBF")) text_.remove_prefix(3);
  advance();
}

bool Lexer::continues_line() const {
  const std::string_view between = text_.substr(previous_end_, token_.offset - previous_end_);
  return !at(TokenKind::end) && between.find_first_of("\r\n") == std::string_view::npos;
}

Token Lexer::take() {
  const Token taken = token_;
  advance();
  return taken;
}

Token Lexer::take(TokenKind kind, std::string_view wanted) {
  if (!at(kind)) fail_expected(wanted);
  return take();
}

bool Lexer::accept(std::string_view symbol) {
  if (!at(symbol)) return false;
  advance();
  return true;
}

void Lexer::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expected(fmt::format("`{}`", symbol));
}

Token Lexer::take_raw() {
  end_ = std::min(text_.find_first_of(" \t\r\n", token_.offset), text_.size());
  token_ = {TokenKind::name, text_.substr(token_.offset, end_ - token_.offset), token_.offset};
  return take();
}

Name Lexer::take_name(TermStore& terms) {
  if (at(TokenKind::symbol) && is_keyword(token_.text)) {
    fail(token_.offset,
         fmt::format("expected a name, found the keyword `{0}`; as a name, write «{0}»",
                     token_.text));
  }
  return name_value(terms, take(TokenKind::name, "a name"));
}

Name Lexer::name_value(TermStore& terms, const Token& token, Name prefix) const {
  Name name = prefix;
  for (std::size_t at = token.offset; at < token.offset + token.text.size(); ++at) {
    const std::string_view word = text_.substr(at, skip_word(at) - at);
    if (word.empty()) {
      name = terms.name(name, read_quoted(at));
    } else if (is_decimal_digit(word.front())) {
      name = terms.numbered(name, number_value(at, word, 64));
    } else if (word != "_" || at != token.offset) {
      name = terms.name(name, word);
    }
    at += word.size();
  }
  return name;
}

std::string Lexer::string_value(const Token& token) const {
  std::size_t at = token.offset;
  return read_quoted(at);
}

std::uint32_t Lexer::count_value(const Token& token) const {
  const std::string_view digits = token.text.substr(token.kind == TokenKind::index ? 1 : 0);
  return static_cast<std::uint32_t>(number_value(token.offset, digits, 32));
}

std::uint64_t Lexer::number_value(std::size_t at, std::string_view digits, unsigned bits) const {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size() ||
      value > (UINT64_MAX >> (64 - bits))) {
    fail(at, fmt::format("expected a decimal number below 2^{}", bits));
  }
  return value;
}

void Lexer::fail(std::size_t offset, std::string_view message, InputError::Kind kind) const {
  const std::string_view before = text_.substr(0, offset);
  const std::string_view left = before.substr(before.find_last_of("\r\n") + 1);
  const std::string_view after = text_.substr(offset);
  std::size_t line = 1;
  for (std::size_t at = 0; at < offset; ++at) {
    if (text_[at] == '\n' || (text_[at] == '\r' && byte_at(at + 1) != '\n')) ++line;
  }
  const std::string shown = shown_end(left);
  throw InputError(kind, fmt::format("{}:{}:{}: {}\n  {}{}\n  {}^", printable(file_name_), line,
                                     count_characters(left) + 1, message, shown,
                                     shown_start(after.substr(0, after.find_first_of("\r\n"))),
                                     std::string(count_characters(shown), ' ')));
}

void Lexer::fail_expected(std::string_view wanted) const {
  if (at(TokenKind::end)) {
    fail(previous_end_, fmt::format("expected {}, found the end of the file", wanted));
  }
  fail(token_.offset, fmt::format("expected {}, found `{}`", wanted,
                                  shown_start(text_.substr(token_.offset, end_ - token_.offset))));
}

bool Lexer::has(std::size_t at, std::string_view prefix) const {
  return byte_at(at) == prefix.front() && text_.substr(at).starts_with(prefix);
}

char32_t Lexer::read_point(std::size_t& at) const {
  std::string_view rest = text_.substr(at);
  const std::optional<char32_t> point = take_code_point(rest);
  if (!point) fail(at, "invalid UTF-8");
  at = text_.size() - rest.size();
  return *point;
}

// `at` is past the backslash.
char32_t Lexer::read_escape(std::size_t& at) const {
  const std::size_t start = at - 1;
  const char letter = byte_at(at++);
  const std::size_t simple = std::string_view("ntr\\\"'").find(letter);
  if (simple != std::string_view::npos) return U"\n\t\r\\\"'"[simple];
  if (letter != 'x' && letter != 'u') fail(start, "unknown escape");

  const bool braced = letter == 'u' && byte_at(at) == '{';
  if (braced) ++at;
  const std::size_t width = letter == 'x' ? 2 : 4;
  const std::string_view digits = text_.substr(at, braced ? 6 : width);
  std::uint32_t point = 0;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), point, 16).ptr;
  const auto length = static_cast<std::size_t>(end - digits.data());
  at += length;
  if (braced ? length == 0 || byte_at(at++) != '}' : length != width) {
    fail(start, "expected an escape such as \\x41, \\u03b1 or \\u{1d54f}");
  }
  if (point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) {
    fail(start, "this escape is no Unicode character");
  }
  return point;
}

std::string Lexer::read_quoted(std::size_t& at) const {
  const std::size_t start = at;
  const char32_t open = read_point(at);
  const char32_t close = open == U'«' ? U'»' : open;
  std::string value;
  while (at < text_.size() && text_[at] != '\n' && text_[at] != '\r') {
    const char32_t point = read_point(at);
    if (point == close) return value;
    append_code_point(value, point == '\\' ? read_escape(at) : point);
  }
  fail(start, "this quote is not closed on its line");
}

std::size_t Lexer::skip_blanks(std::size_t at) const {
  for (;;) {
    const char next = byte_at(at);
    if (next == ' ' || next == '\n' || next == '\r' || next == '\t') {
      ++at;
    } else if (has(at, "--")) {
      while (at < text_.size() && text_[at] != '\n' && text_[at] != '\r') read_point(at);
    } else if (has(at, "/-")) {
      at = skip_block_comment(at);
    } else {
      return at;
    }
  }
}

std::size_t Lexer::skip_block_comment(std::size_t at) const {
  const std::size_t start = at;
  for (std::size_t depth = 0; at < text_.size();) {
    if (has(at, "/-")) {
      at += 2;
      ++depth;
    } else if (has(at, "-/")) {
      at += 2;
      if (--depth == 0) return at;
    } else {
      read_point(at);
    }
  }
  fail(start, "this comment is not closed");
}

// A word here may begin with a digit.
std::size_t Lexer::skip_word(std::size_t at) const {
  for (std::size_t next = at, start = at; next < text_.size(); at = next) {
    const bool is_digit = is_decimal_digit(text_[next]);
    const char32_t point = read_point(next);
    if (!(at == start ? is_digit || starts_word(point) : continues_word(point))) break;
  }
  return at;
}

std::size_t Lexer::skip_component(std::size_t at) const {
  if (!has(at, "«") && !has(at, "`")) return skip_word(at);
  read_quoted(at);
  return at;
}

std::size_t Lexer::skip_name(std::size_t at) const {
  std::size_t end = skip_component(at);
  while (end != at && byte_at(end) == '.') {
    const std::size_t further = skip_component(end + 1);
    if (further == end + 1) break;
    end = further;
  }
  return end;
}

void Lexer::advance() {
  previous_end_ = end_;
  const std::size_t start = skip_blanks(end_);
  const char first = byte_at(start);
  TokenKind kind = TokenKind::end;
  end_ = start;
  if (first == '"') {
    kind = TokenKind::string;
    read_quoted(end_);
  } else if (is_decimal_digit(first)) {
    kind = TokenKind::number;
    end_ = skip_word(start);
    if (!is_numeral(text_.substr(start, end_ - start))) fail(start, "malformed number");
  } else if (first == '#' || first == '$' || first == '%') {
    end_ = skip_word(start + 1);
    if (end_ == start + 1) fail(start, fmt::format("expected a word or number after `{}`", first));
    kind = is_decimal_digit(text_[start + 1]) ? TokenKind::index : TokenKind::symbol;
    if (first != '#') kind = first == '$' ? TokenKind::closed_label : TokenKind::inline_label;
  } else if (start < text_.size()) {
    end_ = skip_name(start);
    if (end_ == start) return advance_to_symbol(start);
    kind = is_keyword(text_.substr(start, end_ - start)) ? TokenKind::symbol : TokenKind::name;
  }
  token_ = {kind, text_.substr(start, end_ - start), start};
}

void Lexer::advance_to_symbol(std::size_t start) {
  for (const Symbol& symbol : kSymbols) {
    if (!has(start, symbol.written)) continue;
    end_ = start + symbol.written.size();
    token_ = {TokenKind::symbol, symbol.meaning, start};
    return;
  }
  const auto point = static_cast<std::uint32_t>(read_point(end_));
  fail(start, fmt::format("unexpected character `{}` (U+{:04X}); a .twin file holds explicit "
                          "kernel terms, with no notation",
                          printable(text_.substr(start, end_ - start)), point));
}

}  // namespace leantwin::io::twin
