// On variables the target unfolds an operation, and on literals it computes it. The equation that
// it accepts for the first is put to the second.
#include <algorithm>
#include <set>

#include "fuzz/escalate/constructions/constructions.h"
#include "kernel/term/numeral.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::size_t kMostOperations = 3;
constexpr std::size_t kMostOwnOperands = 4;

struct Sums {
  std::vector<const Definition*> operations;
  // The definition must be run too, which is feasible only near the edges.
  std::set<mpz_class> operands{
      0, 1, 2, 3, mpz_class(3) << 62U, (mpz_class(1) << 64U) - 1, mpz_class(1) << 64U};
};

Sums sums_in(const Workbench& bench, const Declarations& declarations) {
  Sums sums;
  const std::size_t most_operands = sums.operands.size() + kMostOwnOperands;
  std::for_each(declarations.rbegin(), declarations.rend(), [&](const Declaration& declaration) {
    for_each_node(stated_terms(declaration), [&](Expr term) {
      if (term.is(ExprKind::nat) && sums.operands.size() < most_operands) {
        sums.operands.insert(nat_value(term));
      }
      const bool is_operation = term.is(ExprKind::constant) && !term.name().is_anonymous() &&
                                term.name().prefix().is("Nat");
      const Definition* operation = is_operation ? bench.definition(term.name()) : nullptr;
      if (operation != nullptr && operation->value && operation->signature.level_params.empty() &&
          sums.operations.size() < kMostOperations &&
          std::ranges::count(sums.operations, operation) == 0) {
        sums.operations.push_back(operation);
      }
      return true;
    });
  });
  return sums;
}

void hold_against_definition(Attempts& attempts, const Declarations& before,
                             const Definition& operation, const std::set<mpz_class>& operands) {
  Workbench& bench = attempts.bench();
  TermStore& terms = bench.terms();
  const Logic& logic = bench.logic();
  const Expr nat = terms.constant(terms.name("Nat"));
  const Expr constant = terms.constant(operation.signature.name);

  Locals locals(bench);
  const Expr x = locals.declare(terms.name("x"), nat);
  const Expr y = locals.declare(terms.name("y"), nat);
  const Expr unfolded = terms.app(operation.value, {x, y});
  const Expr type = bench.infer(unfolded);
  const Level level = bench.level_of(type);
  bench.set_level_params({});
  const Declaration lemma =
      bench.closed(terms.name("Absurd.unfolds"),
                   logic.call("Eq", {level}, {type, unfolded, terms.app(constant, {x, y})}),
                   logic.call("Eq.refl", {level}, {type, unfolded}));
  const Declarations declarations = before + std::span(&lemma, 1);
  if (!attempts.is_accepted(declarations)) return;

  for (const mpz_class& first : operands) {
    for (const mpz_class& second : operands) {
      if (attempts.is_over()) return;
      const std::initializer_list<Expr> args{nat_literal(terms, first), nat_literal(terms, second)};
      const Equation equation{type, terms.app(operation.value, args), terms.app(constant, args),
                              terms.app(terms.constant(name_of(lemma)), args)};
      Sampler sampler(bench, 0);
      const Expr proof = or_none([&] { return Refuter(sampler).refute_by_left_side(equation); });
      if (proof) attempts.conclude(declarations, proof);
    }
  }
}

}  // namespace

void from_arithmetic(Attempts& attempts, const Evidence& evidence) {
  Workbench& bench = attempts.bench();
  bench.enter(evidence.before);
  const Sums sums =
      sums_in(bench, attempts.needed_by_last(evidence.before + std::span(&evidence.culprit, 1)));
  for (const Definition* operation : sums.operations) {
    or_none([&] { hold_against_definition(attempts, evidence.before, *operation, sums.operands); });
  }
}

}  // namespace leantwin::fuzz::escalate
