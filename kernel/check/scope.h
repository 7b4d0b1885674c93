// The machine as seen from terms with free variables, for the work that goes by syntax: inductive
// types, the quotient, the recognition of primitives, and the library's queries.
#pragma once

#include <span>
#include <vector>

#include "kernel/check/machine.h"
#include "kernel/term/claim.h"

namespace leantwin::kernel {

// Reset the machine when done with it: its caches hold on to the scope's variables.
class Scope {
 public:
  Scope(Machine& machine, std::span<const Name> level_params);

  [[nodiscard]] TermStore& terms() const { return terms_; }
  [[nodiscard]] Machine& machine() const { return machine_; }

  // A fresh variable for building terms, which the machine does not know.
  Expr variable(Name name, Expr type, BinderInfo info = BinderInfo::plain);
  // A fresh variable that it does know.
  Expr declare(Name name, Expr type, BinderInfo info = BinderInfo::plain);
  Expr declare(std::string_view name, Expr type) { return declare(terms_.name(name), type); }
  // The same, for one that is never bound: Binders put `meaning` in its place.
  Expr declare_alias(Name name, Expr type, Expr meaning);
  // A variable of the caller's, which is checked.
  void declare(const LocalEntry& entry);

  // Resets the machine, and keeps the declared variables.
  void refresh();

  struct Variable {
    Expr fvar;
    Expr type;
    BinderInfo info;
    Expr meaning{};
    bool is_declared = false;
  };
  // These are for the fresh ones.
  static std::size_t number_of(Expr fvar) { return fvar.name().number(); }
  static Name binder_name(Expr fvar) { return fvar.name().prefix(); }
  [[nodiscard]] const Variable& operator[](Expr fvar) const { return variables_[number_of(fvar)]; }

  Value eval(Expr term) { return machine_.evaluator().eval_closed(term, substitution_); }
  Value eval(Level level) { return machine_.evaluator().eval_level(level, substitution_); }
  Expr quote(Value value);
  Level quote_level(Value level);

  // The very term, if it does not reduce.
  Expr whnf(Expr term);
  bool equal(Expr left, Expr right);

 private:
  Machine& machine_;
  TermStore& terms_;
  std::span<const Name> level_params_;
  Value substitution_;
  std::vector<Variable> variables_;
};

// A telescope of fresh variables, to close terms over.
class Binders {
 public:
  explicit Binders(const Scope& scope) : scope_(scope) {}

  [[nodiscard]] std::size_t size() const { return bound_.size(); }
  void push(std::span<const Expr> fvars);
  void truncate(std::size_t size);

  // With loose indices for the variables.
  [[nodiscard]] Expr abstract(Expr term) const;
  // Puts a term that `abstract` gave under all the binders.
  [[nodiscard]] Expr wrap(ExprKind kind, Expr body) const;

  // `body` under binders for `fvars` alone.
  static Expr close(const Scope& scope, ExprKind kind, std::span<const Expr> fvars, Expr body);

 private:
  struct Bound {
    Expr fvar;
    Expr domain;
  };
  const Scope& scope_;
  std::vector<Bound> bound_;
  std::vector<std::uint32_t> position_;  // by variable number, counted from one
};

}  // namespace leantwin::kernel
