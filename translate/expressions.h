// The paper's TrExpr: from Lean's Expr to VExpr. What the translation drops is checked first.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "kernel/term/claim.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// Lean reads an inductive block by its syntax, in which a let hides what is under it. There it
// becomes a redex, which does the same: `(λ_ : α. body[x ↦ v]) v`.
enum class Reading : bool { by_meaning, by_syntax };

// (λ_ : type. term) value
spec::VExpr hidden(spec::Terms& terms, spec::VExpr term, spec::VExpr type, spec::VExpr value);

// The terms of one declaration or claim, within one epoch. Results need not be well typed.
class Translator {
 public:
  Translator(const Workspace& workspace, std::span<const Name> level_params,
             Reading reading = Reading::by_meaning);

  // `role` names the term in an explanation.
  spec::VExpr term(std::string_view role, Expr source);
  // The same, checked to be a type, with the level of its sort.
  std::pair<spec::VExpr, spec::VLevel> type(std::string_view role, Expr source);
  spec::VLevel level(Level source);
  spec::VLevels levels(Levels source);
  // The types and values of the lets so far, on which the results rest without showing them.
  [[nodiscard]] std::span<const spec::VExpr> dropped() const { return dropped_; }

  // Brings a free variable into scope for the terms that follow.
  void declare(const LocalEntry& local);
  spec::Context context() { return context(base_); }

 private:
  enum class Scope : std::uint32_t { empty };

  // An entry of the paper's VLCtx. A Scope is an entry and all before it.
  struct VLocalDecl {
    Scope before{};
    spec::VExpr type{};
    spec::VExpr value{};  // none for a lambda
    std::optional<Name> free_name{};
    std::uint32_t depth = 0;      // how many lambda entries the scope has
    std::uint32_t plain_run = 0;  // how many of its last entries are lambdas with no name
    std::optional<spec::Context> context{};  // made when a type is first needed
  };

  spec::VExpr translate(Scope scope, Expr source);
  spec::VExpr translate_part(Scope scope, Expr source, std::string_view role);
  spec::VExpr by_kind(Scope scope, Expr source);
  spec::VExpr application(Scope scope, Expr source);
  spec::VExpr binder(Scope scope, Expr source);
  spec::VExpr let(Scope scope, Expr source);
  spec::VExpr variable(Scope scope, Expr source);

  spec::VExpr checked_type(Scope scope, Expr source, std::string_view role);
  spec::VExpr checked_value(Scope scope, Expr source, spec::VExpr type);
  Scope enter(Scope scope, spec::VExpr type, spec::VExpr value, std::optional<Name> free_name = {});
  spec::Context context(Scope scope);
  VLocalDecl& at(Scope scope) { return entries_[spec::raw(scope)]; }

  void step_in(std::string_view role, Expr source);
  void step_out();

  Workspace workspace_;
  spec::Terms& terms_;
  spec::Search& search_;
  Reading reading_;
  std::vector<spec::VExpr> dropped_;
  std::vector<VLocalDecl> entries_{1};
  Scope base_ = Scope::empty;
  spec::Table known_{256};  // level parameters, levels, scopes and terms
  std::uint64_t scope_uses_ = 0;
};

}  // namespace leantwin::translate
