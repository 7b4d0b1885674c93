// The lemmas of Lemmas.twin, under names that a case has left free.
#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "fuzz/reduce/reduction.h"
#include "kernel/io/olean/renaming.h"

namespace leantwin::fuzz::escalate {

class Logic {
 public:
  // Where `own` declares one of the prelude's types just as the prelude does, it is taken out.
  Logic(TermStore& terms, std::span<const Declaration> base, Declarations& own);

  // Those that the base lacks. They go between it and the case.
  [[nodiscard]] const Declarations& declarations() const { return declarations_; }

  [[nodiscard]] Name name(std::string_view dotted) const;
  [[nodiscard]] Expr call(std::string_view dotted, std::initializer_list<Level> levels = {},
                          std::initializer_list<Expr> args = {}) const;

  // `.twin` text that uses the lemmas. `more` renames some of its other names.
  [[nodiscard]] Declarations parse(std::string_view text, io::olean::Renaming more = {}) const;

 private:
  TermStore& terms_;
  io::olean::Renaming renaming_;
  Declarations declarations_;
};

}  // namespace leantwin::fuzz::escalate
