// The paper's TrExpr: from Lean's Expr to VExpr. What the translation drops is checked first.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "kernel/term/claim.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// Inductive declarations are read by their syntax, where a let hides what is under it and shows
// what it binds. There it becomes a redex, `(λ_ : α. body[x ↦ v]) v`, which does the same.
enum class Lets : bool { expand, keep_as_redex };

// The terms of one declaration or claim, within one epoch. Results need not be well typed.
class Translator {
 public:
  Translator(const Workspace& workspace, std::span<const Name> level_params,
             Lets lets = Lets::expand);

  // `role` names the term in an explanation.
  spec::VExpr term(std::string_view role, Expr source);
  // The same, checked to be a type, with the level of its sort.
  std::pair<spec::VExpr, spec::VLevel> type(std::string_view role, Expr source);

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
  spec::VExpr string(std::string_view utf8);
  spec::VLevel level(Level source);
  spec::VLevels levels(Levels source);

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
  Lets lets_;
  std::vector<VLocalDecl> entries_{1};
  Scope base_ = Scope::empty;
  spec::Table known_{256};  // level parameters, levels, scopes and terms
  std::uint64_t scope_uses_ = 0;
};

}  // namespace leantwin::translate
