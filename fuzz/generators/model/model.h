// What the generator knows of the terms that it builds: their types and reducts. It works by
// substitution, takes its terms to be well typed, and shares nothing with either checker. On what
// it cannot make sense of, and when a case has used up its steps, it throws Abandon.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "fuzz/generators/model/arithmetic.h"
#include "fuzz/generators/model/levels.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::gen {

using Exprs = std::vector<Expr>;

// One inductive type.
struct Family {
  Signature signature{};
  std::size_t num_params = 0;
  std::size_t num_indices = 0;
  Level level{};
  std::vector<Name> constructors{};
  std::vector<Name> mutual{};   // the types of its block
  std::size_t first_minor = 0;  // among the minor premises of the block's recursors
  bool is_recursive = false;
  bool eliminates_large = false;
  bool has_k = false;

  [[nodiscard]] bool has_eta() const {
    return constructors.size() == 1 && num_indices == 0 && !is_recursive;
  }
};

enum class Role : std::uint8_t { plain, type, constructor, recursor };

struct Constant {
  Signature signature{};
  Role role = Role::plain;
  Expr value{};                    // null unless it unfolds
  const Family* family = nullptr;  // for a recursor, the first of its block
  const Recursor* recursor = nullptr;
  std::size_t num_fields = 0;
  std::optional<Operation> operation{};
};

// Which argument an eliminator consumes. Nothing for any other constant.
std::optional<std::size_t> major_position(const Constant& constant);

// A variable, as an `fvar`. Its type and value mention only older ones.
struct Local {
  Name name{};
  Expr type{};
  Expr value{};  // null unless a let binds it
};

// A type that reduces to an inductive one, with all its arguments.
struct Instance {
  const Family* family = nullptr;
  Levels levels{};
  Exprs args{};

  [[nodiscard]] std::span<const Expr> params() const {
    return std::span(args).first(family->num_params);
  }
  [[nodiscard]] std::span<const Expr> indices() const {
    return std::span(args).subspan(family->num_params);
  }
};

struct Telescope {
  Exprs locals{};
  Expr body{};
};

class Model {
 public:
  explicit Model(TermStore& store);

  TermStore& terms;

  // `reset` forgets all that was added after `freeze`, and renews the steps. It reads no term.
  void freeze();
  void reset();

  // A name that is taken keeps its meaning if it had it before `freeze`.
  void add(Constant constant);
  void add(const Definition& definition);
  const Family* keep(Family family) { return &families_.emplace_back(std::move(family)); }
  const Recursor* keep(Recursor recursor) { return &recursors_.emplace_back(std::move(recursor)); }

  [[nodiscard]] const Constant* find(Name name) const;
  [[nodiscard]] const Constant& at(Name name) const;
  [[nodiscard]] const Constant* head_constant(Expr term) const;
  // The constant with a name such as "Nat.add".
  Expr constant(std::string_view dotted, std::initializer_list<Level> levels = {});
  Expr constant(Name name, std::span<const Level> levels);

  Expr local(Expr type, Expr value = {}, Name name = {});
  [[nodiscard]] const Local& entry(Expr local) const;
  // A new local for the variable that a lambda, Pi or let binds.
  Expr bound_by(Expr binder);
  Expr body_at(Expr binder, Expr argument);
  // Opens the Pis that `type` begins with as it is written.
  Telescope binders(Expr type);
  // The locals that `roots` need, however indirectly, oldest first.
  [[nodiscard]] Exprs locals_in(std::span<const Expr> roots) const;
  [[nodiscard]] bool mentions(Expr term, Expr local) const;
  // Binds each local, with a let if it has a value.
  Expr lam(std::span<const Expr> locals, Expr body) { return bind(ExprKind::lam, locals, body); }
  Expr pi(std::span<const Expr> locals, Expr body) { return bind(ExprKind::pi, locals, body); }
  Expr lam(Expr local, Expr body) { return lam(std::span(&local, 1), body); }
  Expr pi(Expr local, Expr body) { return pi(std::span(&local, 1), body); }
  Expr arrow(Expr domain, Expr codomain) { return terms.pi(variable_name_, domain, codomain); }
  Expr substitute(Expr term, Expr local, Expr value);

  // types.cpp
  Expr infer(Expr term);
  // The type of a function of type `type` at `args`.
  Expr result_type(Expr type, std::span<const Expr> args);
  Level level_of(Expr type);
  bool is_proof(Expr term) { return always_zero(level_of(infer(term))); }
  // Opens all the Pis that reduction shows. The body is reduced.
  Telescope telescope(Expr type);
  std::optional<Instance> instance(Expr type);
  Level level_of(const Instance& instance);
  // The type of a constructor at the instance's parameters.
  Expr constructor_type(const Instance& instance, Name constructor);
  // Whether the typing rules let `subject`, whose type has one constructor, be projected so.
  bool may_project(Expr subject, std::size_t field);
  // Checks those parts of `term` that mention a local. False may mean that it cannot tell.
  bool open_parts_check(Expr term);

  // reduction.cpp
  Expr step(Expr term);  // one head reduction, or null
  Expr whnf(Expr term);
  // The first constructor on the projections of `term`, whether or not that is legal.
  Expr rebuilt(Expr term, const Instance& type);
  bool convertible(Expr left, Expr right);  // false may mean that it cannot tell
  bool same_level(Level left, Level right);
  // Whether `same_level` has needed more than Lean's comparison since `reset`.
  [[nodiscard]] bool used_level_laws() const { return used_level_laws_; }

 private:
  void spend();
  Expr bind(ExprKind kind, std::span<const Expr> locals, Expr body);

  Expr infer_node(Expr term);
  Expr infer_projection(Expr projection);
  bool node_checks(Expr term);

  Expr beta(Expr function, std::span<const Expr> args);
  Expr step_constant(const Spine& spine);
  Expr step_projection(Expr projection);
  Expr step_recursor(const Spine& spine, const Recursor& recursor);
  Expr step_quotient(const Spine& spine, std::size_t major);
  Expr step_arithmetic(Operation operation, std::span<const Expr> args);
  Expr k_constructor(Expr major);
  Expr as_major(Expr major);
  Expr as_constructor(Expr value);
  std::optional<mpz_class> numeral(Expr term);
  bool heads_convertible(Expr left, Expr right);

  std::unordered_map<Name, Constant> frozen_constants_;
  std::unordered_map<Name, Constant> constants_;
  std::deque<Family> families_;
  std::deque<Recursor> recursors_;
  std::size_t frozen_families_ = 0;
  std::size_t frozen_recursors_ = 0;
  Exprs variables_;
  std::deque<Local> locals_;
  Name variable_name_;
  std::size_t steps_ = 0;
  bool used_level_laws_ = false;
};

}  // namespace leantwin::fuzz::gen
