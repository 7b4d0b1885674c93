#include "fuzz/generators/model/arithmetic.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr unsigned long kMostResultBits = 8192;

unsigned long bit_length(const mpz_class& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2);
}

std::optional<mpz_class> bounded_power(const mpz_class& base, const mpz_class& exponent) {
  if (exponent == 0) return 1;
  if (base <= 1) return base;
  if (exponent * bit_length(base) > kMostResultBits) return std::nullopt;
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  return result;
}

}  // namespace

std::optional<mpz_class> evaluate(Operation operation, const mpz_class& left,
                                  const mpz_class& right) {
  using Number = mpz_class;
  switch (operation) {
    case Operation::add:
      return Number(left + right);
    case Operation::sub:
      return left < right ? Number(0) : Number(left - right);
    case Operation::mul:
      if (bit_length(left) + bit_length(right) > kMostResultBits) return std::nullopt;
      return Number(left * right);
    case Operation::div:
      return right == 0 ? Number(0) : Number(left / right);
    case Operation::mod:
      return right == 0 ? left : Number(left % right);
    case Operation::gcd:
      return Number(gcd(left, right));
    case Operation::pow:
      return bounded_power(left, right);
    case Operation::land:
      return Number(left & right);
    case Operation::lor:
      return Number(left | right);
    case Operation::lxor:
      return Number(left ^ right);
    case Operation::shift_left:
      if (left == 0) return left;
      if (right > kMostResultBits) return std::nullopt;
      return Number(left << right.get_ui());
    case Operation::shift_right:
      return right > bit_length(left) ? Number(0) : Number(left >> right.get_ui());
    case Operation::beq:
      return Number(left == right ? 1 : 0);
    case Operation::ble:
      return Number(left <= right ? 1 : 0);
  }
  return std::nullopt;
}

}  // namespace leantwin::fuzz::gen
