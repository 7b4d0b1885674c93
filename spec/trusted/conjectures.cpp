// The one rule that rests on the paper's conjectures: unique typing and the injectivity of ∀.
#include "spec/trusted/rules.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {

// Γ ⊢ e ≡ f a⃗ b⃗ : α    Γ ⊢ f ≡ λΔ. e' : β
// ──────────────────────────────────────── subject reduction
//     Γ ⊢ f a⃗ b⃗ ≡ e'[Δ ↦ a⃗] b⃗ : α
//
// With no `head`, f is λΔ. e' itself.
Judgment Rules::subject_reduction(const Judgment& redex, const Judgment* head) {
  require(conjectures_);
  env_.has_conjectured_ = true;
  const Spine spine = spine_of(terms_, redex.rhs());
  require(head == nullptr || (head->context() == redex.context() && head->lhs() == spine.head));
  const VExpr function = head == nullptr ? spine.head : head->rhs();
  const Telescope abstraction = peel(terms_, Kind::lam, function, count(spine.args));
  const std::span args(spine.args);
  const VExpr body = terms_.instantiate(abstraction.body, args.first(abstraction.domains.size()));
  const VExpr reduct = apply(terms_, body, args.subspan(abstraction.domains.size()));
  const Judgment result{redex.context(), redex.rhs(), reduct, redex.type()};
  return head == nullptr ? conclude(Rule::subject_reduction, result, {redex})
                         : conclude(Rule::subject_reduction, result, {redex, *head});
}

}  // namespace leantwin::spec
