// The operations on `Nat` that kernels accelerate.
#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace leantwin::fuzz::gen {

enum class Operation : std::uint8_t {
  add,
  sub,
  mul,
  div,
  mod,
  gcd,
  pow,
  land,
  lor,
  lxor,
  shift_left,
  shift_right,
  beq,
  ble,
};

inline constexpr std::array<std::string_view, 14> kOperationNames{
    "Nat.add",  "Nat.sub", "Nat.mul", "Nat.div",       "Nat.mod",        "Nat.gcd", "Nat.pow",
    "Nat.land", "Nat.lor", "Nat.xor", "Nat.shiftLeft", "Nat.shiftRight", "Nat.beq", "Nat.ble"};

inline std::string_view spelling(Operation operation) {
  return kOperationNames[static_cast<std::size_t>(operation)];
}

inline bool is_comparison(Operation operation) {
  return operation >= Operation::beq;
}

// A comparison gives 0 or 1. Nothing if the result would have thousands of digits.
std::optional<mpz_class> evaluate(Operation operation, const mpz_class& left,
                                  const mpz_class& right);

}  // namespace leantwin::fuzz::gen
