// Proves `False` from a proof of something false, by a sampled counterexample. The proof itself is
// never looked at, so it may be one that only the target accepts. Everything here throws NoWay.
#pragma once

#include <gmpxx.h>

#include <optional>

#include "fuzz/escalate/sampler.h"

namespace leantwin::fuzz::escalate {

struct Equation {
  Expr type;
  Expr left;
  Expr right;
  Expr proof;
};

class Refuter {
 public:
  explicit Refuter(Sampler& sampler)
      : sampler_(sampler),
        bench_(sampler.bench()),
        terms_(bench_.terms()),
        logic_(bench_.logic()) {}

  Expr refute(Expr proof, Expr type) { return refute(proof, type, kDepth); }
  Expr refute(const Equation& equation) { return refute(equation, kDepth); }

  // For an equation between numbers or truth values whose right side only the target can compute.
  // The result holds if that is not the value of the left side.
  Expr refute_by_left_side(const Equation& equation);

  Equation flipped(const Equation& equation);
  // The proof of `function left = function right`, at the type `result`.
  Expr congruence(const Equation& equation, Expr function, Expr result);

 private:
  static constexpr unsigned kDepth = 6;

  struct Built {
    std::size_t constructor;
    std::vector<Expr> fields;
  };

  Expr refute(Expr proof, Expr type, unsigned depth);
  Expr refute(const Equation& equation, unsigned depth);
  Expr refute_under(const Equation& equation, Expr function, Expr result, unsigned depth);
  Expr refute_types(const Equation& equation, unsigned depth);
  Expr refute_data(const Equation& equation, unsigned depth);
  // `test` gives true on the left side and false on the right.
  Expr refute_by_test(const Equation& equation, Expr test);

  Built built(Expr type, Expr value);
  std::optional<mpz_class> number(Expr value);
  Expr by_cases(Expr type, Expr result, const Sampler::Branch& branch);
  Expr truth(bool value);
  Expr test_for_constructor(Expr type, std::size_t constructor);
  Expr test_for_number(Expr type, const mpz_class& value);

  Sampler& sampler_;
  Workbench& bench_;
  TermStore& terms_;
  const Logic& logic_;
};

}  // namespace leantwin::fuzz::escalate
