// Lean source text, as a tree that can be laid out in lines.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/term/expr.h"

namespace leantwin::io::lean {

class Code {
 public:
  // A word, or anything else that needs no parentheses and is never broken.
  explicit Code(std::string atom);
  static Code call(std::string_view function, std::vector<Code> arguments);
  // `open` is "[" or "#[".
  static Code list(std::string_view open, std::vector<Code> items);

  // Of the text on one line.
  [[nodiscard]] std::size_t width() const { return width_; }

  // For a place that is `indent` columns in.
  [[nodiscard]] std::string text(std::size_t indent) const;

 private:
  enum class Form : unsigned char { atom, call, list };

  Code(Form form, std::string_view head, std::vector<Code> parts);
  void append(std::string& out, std::size_t indent) const;

  Form form_ = Form::atom;
  std::string head_;
  std::vector<Code> parts_;
  std::size_t width_;
};

// Terms of the types `Name`, `String` and `Nat`.
Code name_code(Name name);
Code string_code(std::string_view text);
Code numeral_code(Expr literal);

}  // namespace leantwin::io::lean
