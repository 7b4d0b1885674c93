// Numerals are constants, one for each natural number, with the equations below. They exist once a
// Declarer has checked Nat, and an operation's equations once it has checked its recurrence.
#include "spec/trusted/rules.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {
namespace {

std::size_t bit_length(const mpz_class& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2);
}

// Declines before a result of about this many bits is computed.
void allow_bits(const Budget& budget, const mpz_class& bits) {
  budget.allow_numeral(bits.fits_ulong_p() ? bits.get_ui() / 8 : SIZE_MAX);
}

mpz_class power(const Budget& budget, const mpz_class& base, const mpz_class& exponent) {
  if (base <= 1) return exponent == 0 ? mpz_class(1) : base;
  allow_bits(budget, exponent * (bit_length(base) - 1));
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  return result;
}

// A comparison gives 0 or 1.
mpz_class evaluate(const Budget& budget, Operation operation, const mpz_class& a,
                   const mpz_class& b) {
  switch (operation) {
    case Operation::add:
      return a + b;
    case Operation::sub:
      return a < b ? mpz_class(0) : mpz_class(a - b);
    case Operation::mul:
      return a * b;
    case Operation::pow:
      return power(budget, a, b);
    case Operation::beq:
      return a == b ? 1 : 0;
    case Operation::ble:
      return a <= b ? 1 : 0;
    case Operation::div:
      return b == 0 ? b : mpz_class(a / b);
    case Operation::mod:
      return b == 0 ? a : mpz_class(a % b);
    case Operation::gcd:
      return gcd(a, b);
    case Operation::land:
      return a & b;
    case Operation::lor:
      return a | b;
    case Operation::lxor:
      return a ^ b;
    case Operation::shift_left:
      return a == 0 ? a : mpz_class(a * power(budget, 2, b));
    case Operation::shift_right:
      return b >= bit_length(a) ? mpz_class(0) : mpz_class(a >> b.get_ui());
  }
  throw Misuse();
}

}  // namespace

VExpr compute(Terms& terms, Operation operation, const Primitive& primitive, VExpr left,
              VExpr right) {
  const mpz_class value =
      evaluate(terms.budget(), operation, terms.value(left), terms.value(right));
  if (!is_comparison(operation)) return terms.numeral(value);
  return terms.constant(value == 0 ? primitive.if_false : primitive.if_true);
}

// ─────────── t-const
// Γ ⊢ n : Nat
Judgment Rules::numeral(Context context, VExpr numeral) {
  require(terms_.is_numeral(numeral));
  const VExpr nat = terms_.constant(env_.builtins().nat);
  return conclude(Rule::constant, {context, numeral, numeral, nat});
}

// ────────────────── t-extra    ──────────────────────── t-extra
// Γ ⊢ 0 ≡ zero : Nat            Γ ⊢ n+1 ≡ succ n : Nat
Judgment Rules::unfold_numeral(Context context, VExpr numeral) {
  const Builtins& builtins = env_.builtins();
  const mpz_class value = terms_.value(numeral);
  const VExpr unfolded =
      value == 0 ? terms_.constant(builtins.zero)
                 : terms_.app(terms_.constant(builtins.succ), terms_.numeral(value - 1));
  return conclude(Rule::numeral, {context, numeral, unfolded, terms_.constant(builtins.nat)});
}

// f meets the recurrence of ∘
// ─────────────────────────── t-extra
//    Γ ⊢ f m n ≡ m∘n : α
Judgment Rules::arithmetic(Context context, Operation operation, VExpr left, VExpr right) {
  const Primitive& primitive = env_.builtins().primitives.at(raw(operation));
  const VExpr call = apply(terms_, terms_.constant(primitive.name), {left, right});
  const VExpr result = compute(terms_, operation, primitive, left, right);
  return conclude(Rule::arithmetic,
                  {context, call, result, terms_.constant(primitive.result_type)});
}

}  // namespace leantwin::spec
