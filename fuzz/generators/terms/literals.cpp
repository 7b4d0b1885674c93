#include "fuzz/generators/terms/literals.h"

#include <string>

#include "kernel/term/utf8.h"

namespace leantwin::fuzz::gen {

mpz_class edge_number(Entropy& entropy) {
  if (entropy.one_in(4)) return entropy.below(entropy.one_in(2) ? 3 : 70);
  mpz_class number = 0;
  if (entropy.one_in(4)) {
    for (std::size_t words = entropy.between(1, 3); words > 0; --words) {
      number = (number << 64U) + entropy.word();
    }
    return number >> entropy.below(64);
  }
  number = mpz_class(1) << entropy.pick({8U, 16U, 24U, 30U, 31U, 32U, 32U, 33U, 62U, 63U, 63U, 64U,
                                         64U, 64U, 65U, 127U, 128U});
  return number + entropy.below(5) - 2;
}

std::u32string some_code_points(Entropy& entropy) {
  constexpr char32_t kEdges[] = {0,     '\n',  '"',   '\\',   0x7F,   0x80,   0xE9,    0xFF,
                                 0x100, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFF, 0x10000, 0x10FFFF};
  std::u32string points(entropy.below(4), U'a');
  for (char32_t& point : points) {
    point = entropy.one_in(2) ? entropy.pick(kEdges) : entropy.pick({U'a', U'b'});
  }
  return points;
}

Expr string_literal(TermStore& terms, std::u32string_view points) {
  std::string text;
  for (const char32_t point : points) append_code_point(text, point);
  return terms.string(text);
}

Expr some_string(Draft& draft) {
  return string_literal(draft.terms, some_code_points(draft.entropy));
}

Expr character_list(Draft& draft, std::u32string_view points) {
  Model& model = draft.model;
  const Expr character = model.constant("Char");
  Expr list = draft.terms.app(model.constant("List.nil", {Level()}), character);
  for (auto point = points.rbegin(); point != points.rend(); ++point) {
    const Expr head = draft.terms.app(model.constant("Char.ofNat"), draft.terms.nat(*point));
    list = draft.terms.app(model.constant("List.cons", {Level()}), {character, head, list});
  }
  return list;
}

}  // namespace leantwin::fuzz::gen
