// What a string literal means. This alone decides it, and no later declaration changes it.
#pragma once

#include <string_view>
#include <vector>

#include "kernel/term/declaration.h"
#include "spec/search/theory.h"
#include "translate/symbols.h"

namespace leantwin::translate {

// A literal is `String.ofList` of its characters, as in current Lean. But once a file has written
// one where it had `String.mk` and no `String.ofList`, as up to Lean 4.25, the head is `String.mk`.
class Strings {
 public:
  struct State {
    bool has_used_mk = false;
    std::size_t horizon = 0;  // how many names were taken before the declaration in hand
  };

  Strings(Symbols& symbols, spec::Theory& theory) : symbols_(symbols), theory_(theory) {}

  // Before each safe declaration, whatever becomes of it.
  void meet(const Declaration& declaration);
  // Before each check. A literal cannot stand for what is still being declared.
  void set_horizon() { state_.horizon = theory_.env().constant_count(); }

  // The term, checked to be a `String`.
  [[nodiscard]] spec::VExpr expand(std::string_view utf8) const;
  // The constants that a literal stands for, and its type.
  [[nodiscard]] std::vector<spec::Symbol> mentions(std::string_view utf8) const;

  [[nodiscard]] State state() const { return state_; }
  void restore(State state) { state_ = state; }

 private:
  [[nodiscard]] bool has_only_mk() const;
  [[nodiscard]] spec::Symbol head() const;

  Symbols& symbols_;
  spec::Theory& theory_;
  State state_;
};

}  // namespace leantwin::translate
