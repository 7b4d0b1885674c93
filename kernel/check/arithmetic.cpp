#include "kernel/check/arithmetic.h"

#include <gmpxx.h>

#include <bit>
#include <cstring>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "kernel/check/failure.h"
#include "kernel/term/memory.h"

namespace leantwin::kernel {
namespace {

constexpr std::uint64_t kWordBits = 64;

std::optional<std::uint64_t> as_word(as::Numeral literal) {
  if (literal.length() > 2) return std::nullopt;
  const std::uint64_t low = literal.length() > 0 ? literal.digit(0) : 0;
  const std::uint64_t high = literal.length() > 1 ? literal.digit(1) : 0;
  return high << 32U | low;
}

mpz_class as_integer(as::Numeral literal) {
  mpz_class result;
  const mp_size_t size = (literal.length() + 1) / 2;
  if (size == 0) return result;
  mp_limb_t* limbs = mpz_limbs_write(result.get_mpz_t(), size);
  limbs[size - 1] = 0;
  std::memcpy(limbs, literal.bytes().data(), literal.bytes().size());
  mpz_limbs_finish(result.get_mpz_t(), size);
  return result;
}

// Nothing where the result may not fit in a word.
std::optional<std::uint64_t> compute_in_word(Role operation, std::uint64_t a, std::uint64_t b) {
  std::uint64_t result = 0;
  switch (operation) {
    case Role::add:
      return __builtin_add_overflow(a, b, &result) ? std::nullopt : std::optional(result);
    case Role::mul:
      return __builtin_mul_overflow(a, b, &result) ? std::nullopt : std::optional(result);
    case Role::sub:
      return a < b ? 0 : a - b;
    case Role::div:
      return b == 0 ? 0 : a / b;
    case Role::mod:
      return b == 0 ? a : a % b;
    case Role::gcd:
      return std::gcd(a, b);
    case Role::shift_right:
      return b < kWordBits ? a >> b : 0;
    case Role::land:
      return a & b;
    case Role::lor:
      return a | b;
    case Role::lxor:
      return a ^ b;
    default:
      return std::nullopt;
  }
}

mpz_class bit_length(const mpz_class& number) {
  return number == 0 ? 0 : mpz_sizeinbase(number.get_mpz_t(), 2);
}

// About the size of the result, found without computing it (X03, X05).
mpz_class result_bits(Role operation, const mpz_class& a, const mpz_class& b) {
  switch (operation) {
    case Role::mul:
      return bit_length(a) + bit_length(b);
    case Role::pow:
      return a <= 1 ? mpz_class(1) : bit_length(a - 1) * b;
    case Role::shift_left:
      return a == 0 ? mpz_class(0) : bit_length(a) + b;
    default:
      return std::max(bit_length(a), bit_length(b));
  }
}

// In steps. Products and quotients take more than linear time.
std::uint64_t cost_of(Role operation, std::uint64_t words) {
  const auto doublings = static_cast<std::uint64_t>(std::bit_width(words / 16));
  switch (operation) {
    case Role::mul:
    case Role::div:
    case Role::mod:
    case Role::pow:
      return words * (1 + doublings);
    case Role::gcd:
      return words * (1 + doublings * doublings);
    default:
      return words;
  }
}

mpz_class compute_in_full(Role operation, const mpz_class& a, const mpz_class& b) {
  switch (operation) {
    case Role::add:
      return a + b;
    case Role::sub:
      return a < b ? mpz_class(0) : a - b;
    case Role::mul:
      return a * b;
    case Role::div:
      return b == 0 ? mpz_class(0) : a / b;
    case Role::mod:
      return b == 0 ? a : a % b;
    case Role::gcd:
      return gcd(a, b);
    case Role::pow: {
      if (a <= 1) return b == 0 ? mpz_class(1) : a;
      mpz_class power;
      mpz_pow_ui(power.get_mpz_t(), a.get_mpz_t(), b.get_ui());
      return power;
    }
    case Role::shift_left:
      return a == 0 ? a : a << b.get_ui();
    case Role::shift_right:
      return b >= bit_length(a) ? mpz_class(0) : a >> b.get_ui();
    case Role::land:
      return a & b;
    case Role::lor:
      return a | b;
    case Role::lxor:
      return a ^ b;
    default:
      throw std::logic_error("this operation gives no numeral");
  }
}

}  // namespace

bool compare_literals(Role operation, const Node& left, const Node& right) {
  if (operation == Role::beq || &left == &right) return &left == &right;
  const as::Numeral a(left);
  const as::Numeral b(right);
  if (a.length() != b.length()) return a.length() < b.length();
  std::size_t place = a.length() - 1;
  while (a.digit(place) == b.digit(place)) --place;
  return a.digit(place) < b.digit(place);
}

Value compute(Role operation, const Node& left, const Node& right, Evaluator& evaluator,
              Budget& budget, std::size_t max_bytes) {
  if (const auto a = as_word(as::Numeral(left)), b = as_word(as::Numeral(right)); a && b) {
    if (const auto word = compute_in_word(operation, *a, *b)) return evaluator.nat(*word);
  }
  const mpz_class a = as_integer(as::Numeral(left));
  const mpz_class b = as_integer(as::Numeral(right));
  const mpz_class bytes = result_bits(operation, a, b) / 8;
  if (bytes > std::min(max_bytes, kLargestNumeralBytes))
    fail(Reason::numeral_limit, "a numeral would be larger than the limit");
  budget.spend(cost_of(operation, bytes.get_ui() / 8));
  const mpz_class result = compute_in_full(operation, a, b);
  return evaluator.nat({mpz_limbs_read(result.get_mpz_t()), mpz_size(result.get_mpz_t())});
}

}  // namespace leantwin::kernel
