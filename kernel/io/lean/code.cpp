#include "kernel/io/lean/code.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "kernel/term/numeral.h"
#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::io::lean {
namespace {

constexpr std::size_t kColumns = 100;

// What every release of Lean 4 takes in an identifier: ASCII, small Greek but for λ, and
// subscripts.
bool is_identifier(std::string_view text) {
  if (text.empty() || text == "_") return false;
  for (bool first = true; !text.empty(); first = false) {
    const char32_t point = take_code_point(text).value_or(0);
    const auto within = [&](char32_t low, char32_t high) { return low <= point && point <= high; };
    const bool starts = within('a', 'z') || within('A', 'Z') || point == '_' ||
                        (within(U'α', U'ω') && point != U'λ');
    const bool continues = within('0', '9') || within(U'₀', U'₉') || point == '\'';
    if (!starts && (first || !continues)) return false;
  }
  return true;
}

// Lean reads a literal in quadratic time, so a long one is written as its halves.
Code numeral_code(const mpz_class& value) {
  constexpr std::size_t kLongestBits = 1U << 16U;
  const std::size_t bits = mpz_sizeinbase(value.get_mpz_t(), 2);
  if (bits <= kLongestBits) return Code(value.get_str());
  const mpz_class high = value >> (bits / 2);
  const Code shifted =
      Code::call("Nat.shiftLeft", {numeral_code(high), Code(std::to_string(bits / 2))});
  return Code::call("Nat.add", {shifted, numeral_code(value - (high << (bits / 2)))});
}

}  // namespace

Code::Code(std::string atom) : head_(std::move(atom)), width_(head_.size()) {}

Code::Code(Form form, std::string_view head, std::vector<Code> parts)
    : form_(form), head_(head), parts_(std::move(parts)), width_(head.size() + 2) {
  for (const Code& part : parts_) width_ += part.width_ + (form == Form::list ? 2 : 1);
}

Code Code::call(std::string_view function, std::vector<Code> arguments) {
  return {Form::call, function, std::move(arguments)};
}

Code Code::list(std::string_view open, std::vector<Code> items) {
  return {Form::list, open, std::move(items)};
}

std::string Code::text(std::size_t indent) const {
  std::string out(indent, ' ');
  append(out, indent);
  return out.substr(indent);
}

// Each part goes on the present line if all of it fits there, and otherwise on a new one.
void Code::append(std::string& out, std::size_t indent) const {
  out += head_;
  bool was_broken = false;
  for (const Code& part : parts_) {
    const bool opens_list = form_ == Form::list && &part == parts_.data();
    if (form_ == Form::list && !opens_list) out += ',';
    const std::size_t line = out.rfind('\n') + 1;
    if (!opens_list) {
      const bool fits = !was_broken && out.size() - line + part.width_ + 2 <= kColumns;
      out += fits ? " " : "\n" + std::string(indent + 2, ' ');
    }
    const std::size_t start = out.size();
    const bool is_wrapped = form_ == Form::call && part.form_ == Form::call;
    if (is_wrapped) out += '(';
    part.append(out, indent + 2);
    if (is_wrapped) out += ')';
    was_broken = out.find('\n', start) != std::string::npos;
  }
  if (form_ == Form::list) out += ']';
}

Code name_code(Name name) {
  std::vector<Name> path;
  for (; !name.is_anonymous(); name = name.prefix()) path.push_back(name);
  std::string literal;
  for (; !path.empty() && path.back().is_string() && is_identifier(path.back().text());
       path.pop_back()) {
    literal += (literal.empty() ? "`" : ".") + std::string(path.back().text());
  }
  Code stem(literal.empty() ? "Name.anonymous" : literal);
  if (path.empty()) return stem;

  std::vector<Code> rest;
  std::for_each(path.rbegin(), path.rend(), [&](Name last) {
    rest.push_back(Code(last.is_string()
                            ? fmt::format("(·.str {})", string_code(last.text()).text(0))
                            : fmt::format("(·.num {})", last.number())));
  });
  return Code::call("extend", {std::move(stem), Code::list("[", std::move(rest))});
}

Code string_code(std::string_view text) {
  std::string out = "\"";
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t point = take_code_point(text).value_or(0);
    const std::string_view bytes = before.substr(0, before.size() - text.size());
    if (point == '"' || point == '\\') {
      out += '\\';
      out += bytes;
    } else if (point <= 0xFFFF && printable(bytes) != bytes) {
      out += fmt::format("\\u{:04x}", static_cast<unsigned>(point));
    } else {
      out += bytes;
    }
  }
  return Code(out + '"');
}

Code numeral_code(Expr literal) {
  return numeral_code(nat_value(literal));
}

}  // namespace leantwin::io::lean
