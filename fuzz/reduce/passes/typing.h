// The edits that need to know a subterm's type. The terms need not be well typed: where the kernel
// cannot answer, there is no edit.
#pragma once

#include <optional>
#include <span>
#include <unordered_set>
#include <vector>

#include "kernel/check/kernel.h"

namespace leantwin::fuzz {

// A term to put in another's place, and the new axiom that it needs, if any.
struct Substitute {
  Expr term;
  std::optional<Signature> axiom{};
};

struct TypedEdits {
  std::vector<Substitute> substitutes{};  // of the same type
  // The subterm as a declaration's whole value: under the binders that it needs, and its type.
  Expr hoisted_value{};
  Expr hoisted_type{};
};

class Typing {
 public:
  Typing(TermStore& terms, std::span<const Declaration> prelude);

  // Sets the scope to that of the terms of the declaration at `position`.
  void enter(std::span<const Declaration> declarations, std::size_t position);

  // `binders` are the lambdas, pis and lets above `term`, outermost first.
  TypedEdits edits_for(Expr term, std::span<const Expr> binders);

  // The type and the weak head normal form of such a term. Each is null if there is none, or if
  // `term` is null.
  Expr type_of(Expr term, std::span<const Expr> binders);
  Expr reduced(Expr term, std::span<const Expr> binders);

 private:
  struct Opened;
  using Query = Expr (kernel::Kernel::*)(Expr, const LocalContext&);

  Expr ask(Query query, Expr term, std::span<const Expr> binders);
  void take_in(Declaration declaration);
  Opened open(std::span<const Expr> binders);
  std::vector<Expr> inhabitants(Expr type, const Opened& scope);
  Substitute postulate(Expr type, const Opened& scope);
  void hoist(Expr term, Expr type, const Opened& scope, TypedEdits& edits);
  Name fresh_name(std::string_view stem);

  TermStore& terms_;
  kernel::Kernel kernel_;
  std::vector<Signature> constants_;  // those in scope that have no level parameter
  std::size_t prelude_constants_ = 0;
  std::unordered_set<Name> taken_;
  std::vector<Name> level_params_;
  Name any_;  // an axiom in scope of type `∀ α : Sort u, α`, or anonymous
};

}  // namespace leantwin::fuzz
