// How trusted code gets its premises: it asks an untrusted Prover, and checks that each answer is a
// judgment of the very thing that it asked.
#pragma once

#include <optional>
#include <vector>

#include "spec/trusted/rules.h"

namespace leantwin::spec {

// Why the spec needs a new name.
enum class Derived : std::uint8_t { recursor, nested_recursor, cases, projection, unknown };

// Each query may throw Failure. Only `infer`, `infer_sort` and `check` may be asked about a term
// that is not known to be well typed.
class Prover {
 public:
  virtual ~Prover() = default;

  virtual Judgment infer(Context context, VExpr term) = 0;
  virtual Judgment infer_sort(Context context, VExpr type) = 0;
  virtual Judgment check(Context context, VExpr term, VExpr type) = 0;
  virtual std::optional<Judgment> whnf(Context context, VExpr term) = 0;  // none if it is one
  virtual std::optional<Judgment> defeq(Context context, VExpr left, VExpr right) = 0;
  // Is told of each answer that has been taken as a premise.
  virtual void used(const Judgment& answer) = 0;
  // A proof of `proposition` that turns up while `source` is evaluated, or none.
  virtual VExpr find_proof(Context context, VExpr proposition, VExpr source) = 0;
  // Equations on closed arithmetic, which hold until the epoch ends.
  virtual void suppose(EquationId fact) = 0;
  virtual Symbol name(Symbol base, Derived purpose, std::uint32_t index) = 0;
};

class Oracle {
 public:
  Oracle(Rules& rules, Prover& prover) : rules_(rules), prover_(prover) {}

  [[nodiscard]] VEnv& env() const { return rules_.env(); }
  [[nodiscard]] Prover& prover() const { return prover_; }
  [[nodiscard]] Context empty() const { return rules_.empty(); }

  // Starts on a declaration with this many level parameters.
  void begin(std::uint32_t uvars);
  void allow_levels(std::uint32_t uvars) { uvars_ = uvars; }
  // The answers since `begin`, while the rules record their steps.
  [[nodiscard]] const std::vector<StepId>& answers() const { return answers_; }

  VExpr type_of(Context context, VExpr term);
  VLevel sort_of(Context context, VExpr type);
  Context extend(Context context, VExpr type) { return rules_.extend(sorted(context, type)); }
  Context extend(Context context, std::span<const VExpr> types);
  void check(Context context, VExpr term, VExpr type);
  VExpr whnf(Context context, VExpr term);  // some term that is equal to `term`
  bool equal(Context context, VExpr left, VExpr right);

 private:
  Judgment sorted(Context context, VExpr type);
  const Judgment& about(Context context, VExpr term, const Judgment& answer);

  Rules& rules_;
  Prover& prover_;
  std::uint32_t uvars_ = 0;
  std::vector<StepId> answers_;
};

}  // namespace leantwin::spec
