// Natural number literals as GMP integers.
#pragma once

#include <gmpxx.h>

#include "kernel/term/store.h"

namespace leantwin {

inline mpz_class nat_value(Expr literal) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), literal.limbs().size(), -1, sizeof(std::uint64_t), 0, 0,
             literal.limbs().data());
  return value;
}

inline Expr nat_literal(TermStore& terms, const mpz_class& value) {
  return terms.nat(std::span(mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t())));
}

}  // namespace leantwin
