#include "translate/strings.h"

#include <array>
#include <string>

#include "kernel/term/traverse.h"
#include "kernel/term/utf8.h"

namespace leantwin::translate {

bool Strings::has_only_mk() const {
  const spec::VEnv& env = theory_.env();
  return env.is_taken(symbols_.spelled("String.mk")) &&
         !env.is_taken(symbols_.spelled("String.ofList"));
}

spec::Symbol Strings::head() const {
  return symbols_.spelled(state_.has_used_mk || has_only_mk() ? "String.mk" : "String.ofList");
}

void Strings::meet(const Declaration& declaration) {
  if (state_.has_used_mk || !has_only_mk()) return;
  for_each_node(stated_terms(declaration), [&](Expr term) {
    state_.has_used_mk |= term.is(ExprKind::string);
    return !state_.has_used_mk;
  });
}

std::vector<spec::Symbol> Strings::mentions(std::string_view utf8) const {
  std::vector<spec::Symbol> names{head()};
  for (const char* name : {"String", "Char", "List.nil"}) names.push_back(symbols_.spelled(name));
  if (utf8.empty()) return names;
  for (const char* name : {"List.cons", "Char.ofNat"}) names.push_back(symbols_.spelled(name));
  return names;
}

// The list is typed from its end, so that its length does not become depth.
spec::VExpr Strings::expand(std::string_view utf8) const {
  for (const spec::Symbol name : mentions(utf8)) {
    if (theory_.env().position(name) > state_.horizon) {
      throw spec::Failure{spec::FailureKind::bad_literal, "t-const",
                          "what a literal stands for is declared before it", name};
    }
  }
  spec::Terms& terms = theory_.terms();
  spec::Search& search = theory_.search();
  const spec::Context empty = theory_.rules().empty();
  const auto constant = [&](std::string_view name) {
    return terms.constant(symbols_.spelled(name));
  };
  const auto at_char = [&](std::string_view name) {
    const spec::VLevels zero = terms.levels(std::array{terms.zero()});
    return terms.app(terms.constant(symbols_.spelled(name), zero), constant("Char"));
  };
  const spec::VExpr cons = at_char("List.cons");
  const spec::VExpr of_nat = constant("Char.ofNat");
  std::u32string points;
  while (!utf8.empty()) points += take_code_point(utf8).value();
  try {
    spec::VExpr list = at_char("List.nil");
    for (auto point = points.rbegin(); point != points.rend(); ++point) {
      const spec::VExpr character = terms.app(of_nat, terms.numeral(std::uint32_t{*point}));
      list = spec::apply(terms, cons, {character, list});
      search.infer(empty, list);
    }
    search.infer_sort(empty, constant("String"));
    return search.check(empty, terms.app(terms.constant(head()), list), constant("String")).lhs();
  } catch (spec::Failure& failure) {
    if (!gives_up(failure.kind)) failure.kind = spec::FailureKind::bad_literal;
    throw;
  }
}

}  // namespace leantwin::translate
