#pragma once

#include <span>
#include <unordered_map>

#include "kernel/check/kernel.h"

namespace leantwin::fuzz {

// Tells the statements that plainly say `False`, however they are spelled: an inductive type with
// no constructor, `∀ p, p`, an equation between two different values or between a true proposition
// and a false one, and any of these behind definitions or under hypotheses that plainly hold.
class Absurdity {
 public:
  // `kernel` holds the declarations.
  Absurdity(TermStore& terms, kernel::Kernel& kernel, std::span<const Declaration> declarations);

  bool is_absurd(Expr statement) { return is_absurd(statement, kDeepest); }

 private:
  static constexpr unsigned kDeepest = 8;

  bool is_absurd(Expr statement, unsigned depth);
  bool plainly_holds(Expr statement);
  bool are_distinct(Expr left, Expr right, unsigned depth);
  Expr reduced(Expr term);
  [[nodiscard]] const InductiveType* inductive_at(Expr head) const;

  TermStore& terms_;
  kernel::Kernel& kernel_;
  std::unordered_map<Name, const InductiveType*> types_;
  std::unordered_map<Name, const InductiveType*> owners_;  // of constructors
};

}  // namespace leantwin::fuzz
