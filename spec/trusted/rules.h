// Every way to make a judgment. A rule checks its premises by identity and throws Misuse if they do
// not fit. Each is drawn where it is defined.
#pragma once

#include <array>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <vector>

#include "spec/trusted/judgment.h"

namespace leantwin::spec {

enum class Rule : std::uint8_t {
  bvar,
  symm,
  trans,
  sort,
  constant,
  lam,
  all,
  app,
  conv,
  beta,
  eta,
  proof_irrel,
  extra,
  numeral,
  arithmetic,
  weaken,
  inst_levels,
  apps,
  betas,
  instance,
  inst,
  inst_df,
  defeq_df_l,
  sort_inv,
  subject_reduction,
};
inline constexpr std::size_t kRuleCount = 25;

struct Step {
  Rule rule;
  Judgment conclusion;
  std::vector<StepId> premises;
};

class Rules;

// Γ ⊢ a⃗ ≡ a⃗' : Δ, for a prefix Δ of the binders of a type ∀Δ. β: each aᵢ ≡ aᵢ' holds at the type
// of its binder with the earlier aⱼ put in. It spares substituting in β once for each argument.
class Arguments {
 public:
  Arguments(const Rules& rules, const Judgment& function);

  // The type of the next argument, or none if no binder is left.
  [[nodiscard]] VExpr expected() const { return expected_; }
  void push(const Judgment& argument);

 private:
  friend class Rules;

  Terms& terms_;
  std::vector<Judgment> premises_;  // the function, then the arguments
  std::vector<VExpr> values_;       // a⃗
  VExpr rest_;                      // β
  VExpr expected_;
};

class Rules {
 public:
  explicit Rules(VEnv& env) : env_(env), terms_(env.terms()) {}
  [[nodiscard]] VEnv& env() const { return env_; }

  // Contexts: rules.cpp
  [[nodiscard]] bool is_current(Context context) const { return context.epoch_ == env_.epoch(); }
  [[nodiscard]] Context empty() const { return {env_.epoch(), VTypes::empty}; }
  Context extend(const Judgment& type);
  Context drop(Context context, std::uint32_t count);

  // Figure 1: rules.cpp
  Judgment bvar(Context context, std::uint32_t index);
  Judgment symm(const Judgment& equal);
  Judgment trans(const Judgment& left, const Judgment& right);
  Judgment sort(Context context, VLevel left, VLevel right);
  Judgment constant(Context context, Symbol name, VLevels left, VLevels right);
  Judgment lam(const Judgment& domain, const Judgment& body);
  Judgment all(const Judgment& domain, const Judgment& body);
  Judgment app(const Judgment& function, const Judgment& argument);
  Judgment conv(const Judgment& types, const Judgment& equal);
  Judgment beta(const Judgment& body, const Judgment& argument);
  Judgment eta(const Judgment& function);
  Judgment proof_irrel(const Judgment& proposition, const Judgment& left, const Judgment& right);
  Judgment extra(Context context, EquationId id, VLevels levels);

  // t-const and t-extra on the infinite families: numerals.cpp
  Judgment numeral(Context context, VExpr numeral);
  Judgment unfold_numeral(Context context, VExpr numeral);
  Judgment arithmetic(Context context, Operation operation, VExpr left, VExpr right);

  // The paper's lemmas, and three rules repeated over a telescope: lemmas.cpp
  Judgment weaken(const Judgment& equal, Context wider, std::uint32_t kept = 0);
  Judgment inst_levels(const Judgment& equal, VLevels levels);
  Judgment inst(const Judgment& equal, const Judgment& value);
  Judgment inst_df(const Judgment& equal, const Judgment& values);
  Judgment defeq_df_l(const Judgment& equal, const Judgment& types);
  IsType is_type(const Judgment& equal);
  std::pair<IsType, IsType> forall_inv(const IsType& product);
  Judgment sort_inv(const IsType& sort);
  Judgment apps(const Arguments& arguments);
  Judgment betas(const Arguments& arguments);
  Judgment instance(const Arguments& arguments);

  // What rests on the paper's conjectures: conjectures.cpp
  void assume_conjectures(bool assumed) { conjectures_ = assumed; }
  [[nodiscard]] bool assumes_conjectures() const { return conjectures_; }
  Judgment subject_reduction(const Judgment& redex, const Judgment* head);

  // Starts afresh to record each step, or stops.
  void record(bool wanted);
  [[nodiscard]] const std::vector<Step>& trace() const { return trace_; }
  [[nodiscard]] std::uint64_t fired(Rule rule) const { return fired_[raw(rule)]; }

 private:
  using Premises = std::span<const Judgment>;

  [[nodiscard]] bool extends(Context inner, Context outer, VExpr type) const;
  Judgment conclude(Rule rule, Judgment conclusion, Premises premises);
  Judgment conclude(Rule rule, Judgment conclusion, std::initializer_list<Judgment> premises = {}) {
    return conclude(rule, conclusion, Premises(premises.begin(), premises.size()));
  }
  static Judgment with_binders(Judgment judgment, std::uint32_t binders);
  VExpr under_binders(VExpr abstraction, const Arguments& arguments);

  VEnv& env_;
  Terms& terms_;
  bool conjectures_ = false;
  bool recording_ = false;
  std::vector<Step> trace_;
  std::array<std::uint64_t, kRuleCount> fired_{};
};

}  // namespace leantwin::spec
