// Admissible rules: the lemmas that the paper proves, and three that repeat one step for each
// binder of a telescope. Each concludes only what the rules of Figure 1 could derive.
#include "spec/trusted/rules.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {

//  Γ, Γ' ⊢ e ≡ e' : α
// ───────────────────── weakN, where `wider` is Γ, Δ and Γ' has `kept` entries
// Γ, Δ, Γ' ⊢ e ≡ e' : α
Judgment Rules::weaken(const Judgment& equal, Context wider, std::uint32_t kept) {
  const Context common = drop(equal.context(), kept);
  const std::uint32_t added = terms_.size(wider.types_) - terms_.size(common.types_);
  require(drop(wider, added) == common);
  for (std::uint32_t i = 0; i < kept; ++i) {
    const VExpr type = terms_.last(drop(equal.context(), kept - 1 - i).types_);
    wider.types_ = terms_.push(wider.types_, terms_.lift(type, added, i));
  }
  const auto lift = [&](VExpr term) { return terms_.lift(term, added, kept); };
  const VExpr lhs = lift(equal.lhs());
  const Judgment result{wider, lhs, equal.is_typing() ? lhs : lift(equal.rhs()),
                        lift(equal.type())};
  return conclude(Rule::weaken, with_binders(result, equal.binders()), {equal});
}

//                   Γ ⊢ e ≡ e' : α
// ──────────────────────────────────────────────────── instL
// Γ[u⃗ ↦ ℓ⃗] ⊢ e[u⃗ ↦ ℓ⃗] ≡ e'[u⃗ ↦ ℓ⃗] : α[u⃗ ↦ ℓ⃗]
Judgment Rules::inst_levels(const Judgment& equal, VLevels levels) {
  require(is_current(equal.context()) && equal.level_count() <= terms_.size(levels));
  const auto put = [&](auto term) { return terms_.instantiate_levels(term, levels); };
  const Context context{equal.epoch_, put(equal.types_)};
  return conclude(Rule::inst_levels,
                  {context, put(equal.lhs()), put(equal.rhs()), put(equal.type())}, {equal});
}

//   Γ, x : β ⊢ e₁ ≡ e₂ : α    Γ ⊢ e₀ : β
// ────────────────────────────────────────── instN
// Γ ⊢ e₁[x ↦ e₀] ≡ e₂[x ↦ e₀] : α[x ↦ e₀]
Judgment Rules::inst(const Judgment& equal, const Judgment& value) {
  require(value.is_typing() && extends(equal.context(), value.context(), value.type()));
  const auto put = [&](VExpr term) { return terms_.instantiate(term, std::array{value.lhs()}); };
  return conclude(Rule::inst,
                  {value.context(), put(equal.lhs()), put(equal.rhs()), put(equal.type())},
                  {equal, value});
}

// Γ, x : α ⊢ f ≡ f' : β    Γ ⊢ a ≡ a' : α
// ──────────────────────────────────────── instDF
//  Γ ⊢ f[x ↦ a] ≡ f'[x ↦ a'] : β[x ↦ a]
Judgment Rules::inst_df(const Judgment& equal, const Judgment& values) {
  require(extends(equal.context(), values.context(), values.type()));
  const VExpr lhs = terms_.instantiate(equal.lhs(), std::array{values.lhs()});
  const VExpr rhs = terms_.instantiate(equal.rhs(), std::array{values.rhs()});
  const VExpr type = terms_.instantiate(equal.type(), std::array{values.lhs()});
  return conclude(Rule::inst_df, {values.context(), lhs, rhs, type}, {equal, values});
}

// Γ, x : α ⊢ e₁ ≡ e₂ : β    Γ ⊢ α ≡ α' : Sort ℓ
// ───────────────────────────────────────────── defeqDF_l
//           Γ, x : α' ⊢ e₁ ≡ e₂ : β
Judgment Rules::defeq_df_l(const Judgment& equal, const Judgment& types) {
  require(extends(equal.context(), types.context(), types.lhs()));
  return conclude(Rule::defeq_df_l, {extend(symm(types)), equal.lhs(), equal.rhs(), equal.type()},
                  {equal, types});
}

// Γ ⊢ e ≡ e' : α
// ────────────── isType
//   Γ ⊢ α type
IsType Rules::is_type(const Judgment& equal) {
  require(is_current(equal.context()));
  return {equal.context(), equal.type()};
}

//      Γ ⊢ (∀x : α. β) type
// ────────────────────────────── forallE_inv
// Γ ⊢ α type    Γ, x : α ⊢ β type
std::pair<IsType, IsType> Rules::forall_inv(const IsType& product) {
  const Context outer = product.context();
  require(is_current(outer) && terms_.is(product.type(), Kind::forall));
  const VExpr domain = terms_.domain(product.type());
  const Context inner{outer.epoch_, terms_.push(outer.types_, domain)};
  return {IsType{outer, domain}, IsType{inner, terms_.body(product.type())}};
}

//      Γ ⊢ Sort ℓ type
// ───────────────────────── sort_inv
// Γ ⊢ Sort ℓ : Sort (ℓ + 1)
Judgment Rules::sort_inv(const IsType& sort) {
  require(terms_.is(sort.type(), Kind::sort));
  const VExpr type = terms_.sort(terms_.succ(terms_.level(sort.type())));
  return conclude(Rule::sort_inv, {sort.context(), sort.type(), sort.type(), type});
}

Arguments::Arguments(const Rules& rules, const Judgment& function)
    : terms_(rules.env().terms()),
      rest_(function.type()),
      expected_(terms_.is(rest_, Kind::forall) ? terms_.domain(rest_) : VExpr::none) {
  require(rules.is_current(function.context()));
  constexpr std::size_t kUsualCount = 12;
  premises_.reserve(kUsualCount);
  values_.reserve(kUsualCount);
  premises_.push_back(function);
}

void Arguments::push(const Judgment& argument) {
  require(argument.context() == premises_.front().context() && argument.type() == expected_);
  expected_ = VExpr::none;  // in case the budget runs out below
  premises_.push_back(argument);
  values_.push_back(argument.lhs());
  rest_ = terms_.body(rest_);
  if (terms_.is(rest_, Kind::forall)) expected_ = terms_.instantiate(terms_.domain(rest_), values_);
}

// Γ ⊢ f ≡ f' : ∀Δ. β    Γ ⊢ a⃗ ≡ a⃗' : Δ
// ───────────────────────────────────── t-app, repeated
//     Γ ⊢ f a⃗ ≡ f' a⃗' : β[Δ ↦ a⃗]
Judgment Rules::apps(const Arguments& arguments) {
  const Judgment& function = arguments.premises_.front();
  VExpr lhs = function.lhs();
  VExpr rhs = function.rhs();
  for (const Judgment& argument : Premises(arguments.premises_).subspan(1)) {
    const bool same = lhs == rhs && argument.is_typing();
    lhs = terms_.app(lhs, argument.lhs());
    rhs = same ? lhs : terms_.app(rhs, argument.rhs());
  }
  const VExpr type = terms_.instantiate(arguments.rest_, arguments.values_);
  return conclude(Rule::apps, {function.context(), lhs, rhs, type}, arguments.premises_);
}

// e[Δ ↦ a⃗], where `abstraction` is a side λΔ. e of a function whose body has been derived.
VExpr Rules::under_binders(VExpr abstraction, const Arguments& arguments) {
  require(arguments.values_.size() <= arguments.premises_.front().binders());
  for (const Judgment& argument : Premises(arguments.premises_).subspan(1)) {
    require(argument.is_typing());
    abstraction = terms_.body(abstraction);
  }
  return terms_.instantiate(abstraction, arguments.values_);
}

//    Γ, Δ ⊢ e ≡ e' : β    Γ ⊢ a⃗ : Δ
// ──────────────────────────────────────── t-beta, repeated; see Judgment::binders
// Γ ⊢ (λΔ. e) a⃗ ≡ e'[Δ ↦ a⃗] : β[Δ ↦ a⃗]
Judgment Rules::betas(const Arguments& arguments) {
  const Judgment& function = arguments.premises_.front();
  const VExpr lhs = apply(terms_, function.lhs(), arguments.values_);
  const VExpr rhs = under_binders(function.rhs(), arguments);
  const VExpr type = terms_.instantiate(arguments.rest_, arguments.values_);
  return conclude(Rule::betas, {function.context(), lhs, rhs, type}, arguments.premises_);
}

//     Γ, Δ ⊢ e ≡ e' : β    Γ ⊢ a⃗ : Δ
// ───────────────────────────────────────── instN, repeated; see Judgment::binders
// Γ ⊢ e[Δ ↦ a⃗] ≡ e'[Δ ↦ a⃗] : β[Δ ↦ a⃗]
Judgment Rules::instance(const Arguments& arguments) {
  const Judgment& function = arguments.premises_.front();
  const VExpr lhs = under_binders(function.lhs(), arguments);
  const VExpr rhs = under_binders(function.rhs(), arguments);
  const VExpr type = terms_.instantiate(arguments.rest_, arguments.values_);
  return conclude(Rule::instance, {function.context(), lhs, rhs, type}, arguments.premises_);
}

}  // namespace leantwin::spec
