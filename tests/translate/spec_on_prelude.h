// The spec, with the prelude of the .twin format already checked.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "kernel/io/input.h"
#include "kernel/io/twin/prelude.h"
#include "translate/spec_checker.h"

namespace leantwin::translate {

class SpecOnPrelude {
 public:
  explicit SpecOnPrelude(SpecOptions options = {}) : checker(terms, options) {
    for (const Declaration& declaration : io::prelude(terms))
      EXPECT_TRUE(checker.add_decl(declaration).accepted());
  }

  std::vector<Declaration> parse(const std::string& text) {
    return io::read_all(*io::open_bytes(terms, text, "test.twin"));
  }
  // The verdict on the last declaration.
  Verdict add(const std::string& text) {
    Verdict verdict;
    for (const Declaration& declaration : parse(text)) verdict = checker.add_decl(declaration);
    return verdict;
  }
  Reason reason(const std::string& text) { return add(text).reason; }
  Expr term(const std::string& text) {
    return std::get<Definition>(parse("def t : Prop := " + text).back()).value;
  }
  std::uint64_t fired(std::string_view rule) {
    const std::vector<Counter> counters = checker.counters();
    const auto found = std::ranges::find(counters, rule, &Counter::name);
    return found == counters.end() ? 0 : found->count;
  }

  TermStore terms;
  SpecChecker checker;
};

inline std::string equates(const std::string& left, const std::string& right,
                           const std::string& type = "Nat") {
  return "example : Eq.{1} " + type + " (" + left + ") (" + right + ") := Eq.refl.{1} " + type +
         " (" + left + ")\n";
}

}  // namespace leantwin::translate
