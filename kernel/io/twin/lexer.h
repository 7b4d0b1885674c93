#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "kernel/term/source.h"
#include "kernel/term/store.h"

namespace leantwin::io::twin {

enum class TokenKind : std::uint8_t {
  end,
  name,
  symbol,  // punctuation, a keyword, or a word after `#`
  number,
  string,
  index,         // #3
  closed_label,  // $x
  inline_label,  // %x
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string_view text{};  // as written, but a symbol has its usual ASCII spelling
  std::size_t offset = 0;

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == TokenKind::symbol && text == symbol;
  }
};

// A place in a text, with the token that stands there. A copy looks ahead. Each error is an
// InputError that shows the line with a caret.
class Lexer {
 public:
  Lexer(std::string_view text, std::string_view file_name);

  [[nodiscard]] const Token& peek() const { return token_; }
  [[nodiscard]] bool at(std::string_view symbol) const { return token_.is(symbol); }
  [[nodiscard]] bool at(TokenKind kind) const { return token_.kind == kind; }
  // Whether the token stands on the line of the one before it.
  [[nodiscard]] bool continues_line() const;
  [[nodiscard]] std::size_t size() const { return text_.size(); }

  Token take();
  Token take(TokenKind kind, std::string_view wanted);
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  // All up to the next space or line end, such as a reason code.
  Token take_raw();
  Name take_name(TermStore& terms);

  [[nodiscard]] Name name_value(TermStore& terms, const Token& token, Name prefix = {}) const;
  [[nodiscard]] std::string string_value(const Token& token) const;
  [[nodiscard]] std::uint32_t count_value(const Token& token) const;

  [[noreturn]] void fail(std::size_t offset, std::string_view message,
                         InputError::Kind kind = InputError::Kind::malformed) const;
  [[noreturn]] void fail_expected(std::string_view wanted) const;

 private:
  [[nodiscard]] char byte_at(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
  [[nodiscard]] bool has(std::size_t at, std::string_view prefix) const;
  char32_t read_point(std::size_t& at) const;
  char32_t read_escape(std::size_t& at) const;
  std::string read_quoted(std::size_t& at) const;

  [[nodiscard]] std::size_t skip_blanks(std::size_t at) const;
  [[nodiscard]] std::size_t skip_block_comment(std::size_t at) const;
  [[nodiscard]] std::size_t skip_word(std::size_t at) const;
  [[nodiscard]] std::size_t skip_component(std::size_t at) const;
  [[nodiscard]] std::size_t skip_name(std::size_t at) const;
  [[nodiscard]] std::uint64_t number_value(std::size_t at, std::string_view digits,
                                           unsigned bits) const;

  void advance();
  void advance_to_symbol(std::size_t start);

  std::string_view text_;
  std::string_view file_name_;
  Token token_;
  std::size_t previous_end_ = 0;
  std::size_t end_ = 0;
};

}  // namespace leantwin::io::twin
