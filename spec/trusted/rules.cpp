// Figure 1 of the Lean4Lean paper. Γ ⊢ e : α is short for Γ ⊢ e ≡ e : α.
#include "spec/trusted/rules.h"

#include <algorithm>
#include <limits>

namespace leantwin::spec {

// The figure's two hidden parameters are settled here. A premise counts only in an extension of its
// own environment. The level count is the least for which each level of the derivation is ok.
Judgment Rules::conclude(Rule rule, Judgment conclusion, Premises premises) {
  require(is_current(conclusion.context()));
  conclusion.level_count_ =
      std::max({terms_.level_count(conclusion.types_), terms_.level_count(conclusion.lhs_),
                terms_.level_count(conclusion.rhs_), terms_.level_count(conclusion.type_)});
  for (const Judgment& premise : premises) {
    require(is_current(premise.context()));
    conclusion.marks_ = conclusion.marks_ | premise.marks_;
    if (rule != Rule::inst_levels)
      conclusion.level_count_ = std::max(conclusion.level_count_, premise.level_count_);
  }
  env_.budget().spend();
  ++fired_[raw(rule)];
  if (recording_) [[unlikely]] {
    env_.budget().hold_entry();
    conclusion.step_ = StepId{raw(trace_.size())};
    trace_.push_back({rule, conclusion, {}});
    for (const Judgment& premise : premises) trace_.back().premises.push_back(premise.step_);
  }
  return conclusion;
}

void Rules::record(bool wanted) {
  recording_ = wanted;
  trace_.clear();
}

// To claim fewer binders than there are is harmless.
Judgment Rules::with_binders(Judgment judgment, std::uint32_t binders) {
  constexpr std::uint32_t kMost = std::numeric_limits<std::uint16_t>::max();
  judgment.binders_ = static_cast<std::uint16_t>(std::min(binders, kMost));
  return judgment;
}

// Whether `inner` is `outer`, x : `type`.
bool Rules::extends(Context inner, Context outer, VExpr type) const {
  return inner.types_ != VTypes::empty && terms_.rest(inner.types_) == outer.types_ &&
         terms_.last(inner.types_) == type;
}

// Γ ⊢ α ≡ α' : Sort ℓ
// ───────────────────
//    ⊢ Γ, x : α ok
Context Rules::extend(const Judgment& type) {
  require(is_current(type.context()) && terms_.is(type.type(), Kind::sort));
  return {type.epoch_, terms_.push(type.types_, type.lhs())};
}

// ⊢ Γ, Δ ok
// ─────────
//  ⊢ Γ ok
Context Rules::drop(Context context, std::uint32_t count) {
  require(is_current(context) && count <= terms_.size(context.types_));
  if (count == terms_.size(context.types_)) return empty();
  env_.budget().spend(count / 8);
  for (; count > 0; --count) context.types_ = terms_.rest(context.types_);
  return context;
}

// Γ ∋ x : α
// ───────── t-bvar, with l-zero and l-succ
// Γ ⊢ x : α
Judgment Rules::bvar(Context context, std::uint32_t index) {
  const VTypes types = drop(context, index).types_;
  require(types != VTypes::empty);
  const VExpr variable = terms_.bvar(index);
  const VExpr type = terms_.lift(terms_.last(types), index + 1);
  return conclude(Rule::bvar, {context, variable, variable, type});
}

// Γ ⊢ e ≡ e' : α
// ────────────── t-symm
// Γ ⊢ e' ≡ e : α
Judgment Rules::symm(const Judgment& equal) {
  return conclude(Rule::symm, {equal.context(), equal.rhs(), equal.lhs(), equal.type()}, {equal});
}

// Γ ⊢ e₁ ≡ e₂ : α    Γ ⊢ e₂ ≡ e₃ : α
// ────────────────────────────────── t-trans
//          Γ ⊢ e₁ ≡ e₃ : α
Judgment Rules::trans(const Judgment& left, const Judgment& right) {
  require(left.context() == right.context() && left.type() == right.type());
  require(left.rhs() == right.lhs());
  return conclude(Rule::trans, {left.context(), left.lhs(), right.rhs(), left.type()},
                  {left, right});
}

//               ℓ ≡ ℓ'
// ─────────────────────────────────── t-sort
// Γ ⊢ Sort ℓ ≡ Sort ℓ' : Sort (ℓ + 1)
Judgment Rules::sort(Context context, VLevel left, VLevel right) {
  require(env_.order().equal(left, right));
  const VExpr type = terms_.sort(terms_.succ(left));
  return conclude(Rule::sort, {context, terms_.sort(left), terms_.sort(right), type});
}

// u⃗.(c : α) ∈ E    ∀i. ℓᵢ ≡ ℓᵢ'
// ────────────────────────────── t-const
// Γ ⊢ c.{ℓ⃗} ≡ c.{ℓ⃗'} : α[u⃗ ↦ ℓ⃗]
Judgment Rules::constant(Context context, Symbol name, VLevels left, VLevels right) {
  const VConstant* found = env_.find(name);
  require(found != nullptr && found->uvars == terms_.size(left));
  require(env_.order().equal(left, right));
  const VExpr type = terms_.instantiate_levels(found->type, left);
  return conclude(Rule::constant,
                  {context, terms_.constant(name, left), terms_.constant(name, right), type});
}

// Γ ⊢ α ≡ α' : Sort ℓ    Γ, x : α ⊢ e ≡ e' : β
// ─────────────────────────────────────────────── t-lam
// Γ ⊢ (λx : α. e) ≡ (λx : α'. e') : ∀x : α. β
Judgment Rules::lam(const Judgment& domain, const Judgment& body) {
  require(terms_.is(domain.type(), Kind::sort));
  require(extends(body.context(), domain.context(), domain.lhs()));
  const VExpr lhs = terms_.lam(domain.lhs(), body.lhs());
  const VExpr rhs = terms_.lam(domain.rhs(), body.rhs());
  const Judgment result{domain.context(), lhs, rhs, terms_.forall(domain.lhs(), body.type())};
  return conclude(Rule::lam, with_binders(result, body.binders() + 1), {domain, body});
}

//  Γ ⊢ α ≡ α' : Sort ℓ₁    Γ, x : α ⊢ β ≡ β' : Sort ℓ₂
// ───────────────────────────────────────────────────── t-all
// Γ ⊢ (∀x : α. β) ≡ (∀x : α'. β') : Sort (imax ℓ₁ ℓ₂)
Judgment Rules::all(const Judgment& domain, const Judgment& body) {
  require(terms_.is(domain.type(), Kind::sort) && terms_.is(body.type(), Kind::sort));
  require(extends(body.context(), domain.context(), domain.lhs()));
  const VExpr lhs = terms_.forall(domain.lhs(), body.lhs());
  const VExpr rhs = terms_.forall(domain.rhs(), body.rhs());
  const VLevel level = terms_.imax(terms_.level(domain.type()), terms_.level(body.type()));
  return conclude(Rule::all, {domain.context(), lhs, rhs, terms_.sort(level)}, {domain, body});
}

// Γ ⊢ e₁ ≡ e₁' : ∀x : α. β    Γ ⊢ e₂ ≡ e₂' : α
// ──────────────────────────────────────────── t-app
//      Γ ⊢ e₁ e₂ ≡ e₁' e₂' : β[x ↦ e₂]
Judgment Rules::app(const Judgment& function, const Judgment& argument) {
  require(function.context() == argument.context() && terms_.is(function.type(), Kind::forall));
  require(terms_.domain(function.type()) == argument.type());
  const VExpr lhs = terms_.app(function.lhs(), argument.lhs());
  const VExpr rhs = terms_.app(function.rhs(), argument.rhs());
  const VExpr type = terms_.instantiate(terms_.body(function.type()), std::array{argument.lhs()});
  return conclude(Rule::app, {function.context(), lhs, rhs, type}, {function, argument});
}

// Γ ⊢ α ≡ β : Sort ℓ    Γ ⊢ e ≡ e' : α
// ──────────────────────────────────── t-conv
//           Γ ⊢ e ≡ e' : β
Judgment Rules::conv(const Judgment& types, const Judgment& equal) {
  require(types.context() == equal.context() && terms_.is(types.type(), Kind::sort));
  require(types.lhs() == equal.type());
  return conclude(Rule::conv, {equal.context(), equal.lhs(), equal.rhs(), types.rhs()},
                  {types, equal});
}

//       Γ, x : α ⊢ e : β    Γ ⊢ e' : α
// ───────────────────────────────────────────── t-beta
// Γ ⊢ (λx : α. e) e' ≡ e[x ↦ e'] : β[x ↦ e']
Judgment Rules::beta(const Judgment& body, const Judgment& argument) {
  require(body.is_typing() && argument.is_typing());
  require(extends(body.context(), argument.context(), argument.type()));
  const std::array value{argument.lhs()};
  const VExpr lhs = terms_.app(terms_.lam(argument.type(), body.lhs()), argument.lhs());
  const VExpr rhs = terms_.instantiate(body.lhs(), value);
  const VExpr type = terms_.instantiate(body.type(), value);
  return conclude(Rule::beta, {argument.context(), lhs, rhs, type}, {body, argument});
}

//         Γ ⊢ e : ∀y : α. β
// ─────────────────────────────────── t-eta
// Γ ⊢ (λx : α. e x) ≡ e : ∀y : α. β
Judgment Rules::eta(const Judgment& function) {
  require(function.is_typing() && terms_.is(function.type(), Kind::forall));
  const VExpr applied = terms_.app(terms_.lift(function.lhs(), 1), terms_.bvar(0));
  const VExpr lhs = terms_.lam(terms_.domain(function.type()), applied);
  return conclude(Rule::eta, {function.context(), lhs, function.lhs(), function.type()},
                  {function});
}

// Γ ⊢ p : Sort 0    Γ ⊢ h : p    Γ ⊢ h' : p
// ───────────────────────────────────────── t-proof-irrel
//              Γ ⊢ h ≡ h' : p
Judgment Rules::proof_irrel(const Judgment& proposition, const Judgment& left,
                            const Judgment& right) {
  require(proposition.is_typing() && left.is_typing() && right.is_typing());
  require(proposition.context() == left.context() && left.context() == right.context());
  require(proposition.type() == terms_.sort(terms_.zero()));
  require(left.type() == proposition.lhs() && right.type() == proposition.lhs());
  return conclude(Rule::proof_irrel, {left.context(), left.lhs(), right.lhs(), left.type()},
                  {proposition, left, right});
}

//            u⃗.(e ≡ e' : α) ∈ E
// ────────────────────────────────────────── t-extra
// Γ ⊢ e[u⃗ ↦ ℓ⃗] ≡ e'[u⃗ ↦ ℓ⃗] : α[u⃗ ↦ ℓ⃗]
Judgment Rules::extra(Context context, EquationId id, VLevels levels) {
  const VDefEq& equation = env_.equation(id);
  require(equation.uvars == terms_.size(levels));
  const VExpr lhs = terms_.instantiate_levels(equation.lhs, levels);
  const VExpr rhs = terms_.instantiate_levels(equation.rhs, levels);
  const VExpr type = terms_.instantiate_levels(equation.type, levels);
  return conclude(Rule::extra, with_binders({context, lhs, rhs, type}, equation.binders));
}

}  // namespace leantwin::spec
