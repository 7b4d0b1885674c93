#include "fuzz/escalate/refuter.h"

#include "kernel/term/numeral.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr unsigned kMostSuccessors = 32;

bool is_constant(Expr term, std::string_view dotted) {
  return term.is(ExprKind::constant) && term.name().is(dotted);
}

}  // namespace

Expr Refuter::refute(Expr proof, Expr type, unsigned depth) {
  if (depth == 0) throw NoWay{};
  for (type = bench_.whnf(type); type.is(ExprKind::pi);) {
    const Expr argument = sampler_.inhabitant(type.domain());
    proof = terms_.app(proof, argument);
    type = bench_.whnf(instantiate(terms_, type.body(), {&argument, 1}));
  }
  const Family* family = bench_.family_of(type);
  if (family == nullptr) throw NoWay{};
  if (family->signature.name == logic_.name("False")) return proof;
  if (const Spine spine = spine_of(type); spine.head.name() == logic_.name("Eq")) {
    if (spine.args.size() != 3) throw NoWay{};
    return refute({spine.args[0], spine.args[1], spine.args[2], proof}, depth - 1);
  }
  return sampler_.cases(
      type, proof, logic_.call("False"), [&](std::size_t, std::span<const Expr> fields) {
        for (const Expr field : fields) {
          const auto attempt = [&] { return refute(field, bench_.infer(field), depth / 2); };
          if (const Expr absurd = or_none(attempt)) return absurd;
        }
        throw NoWay{};
      });
}

Expr Refuter::refute(const Equation& given, unsigned depth) {
  if (depth == 0 || alpha_equal(given.left, given.right)) throw NoWay{};
  Equation equation = given;
  equation.type = bench_.whnf(given.type);
  if (equation.type.is(ExprKind::sort)) return refute_types(equation, depth);
  if (!equation.type.is(ExprKind::pi)) return refute_data(equation, depth);
  const Expr argument = sampler_.inhabitant(equation.type.domain());
  const Expr at_argument =
      terms_.lam(terms_.name("f"), equation.type, terms_.app(terms_.bvar(0), argument));
  return refute_under(equation, at_argument,
                      instantiate(terms_, equation.type.body(), {&argument, 1}), depth);
}

Equation Refuter::flipped(const Equation& equation) {
  const auto& [type, left, right, proof] = equation;
  return {type, right, left,
          logic_.call("Absurd.symm", {bench_.level_of(type)}, {type, left, right, proof})};
}

Expr Refuter::congruence(const Equation& equation, Expr function, Expr result) {
  const auto& [type, left, right, proof] = equation;
  return logic_.call("Absurd.congr", {bench_.level_of(type), bench_.level_of(result)},
                     {type, result, function, left, right, proof});
}

Expr Refuter::refute_under(const Equation& equation, Expr function, Expr result, unsigned depth) {
  return refute({result, terms_.app(function, equation.left), terms_.app(function, equation.right),
                 congruence(equation, function, result)},
                depth - 1);
}

// One has a value and the other has none; or one has two, and the other has not.
Expr Refuter::refute_types(const Equation& equation, unsigned depth) {
  const Level level = equation.type.level();
  for (const Equation& way : {equation, flipped(equation)}) {
    const Expr absurd = or_none([&] {
      const Expr value = sampler_.inhabitant(way.left);
      return refute(logic_.call("Absurd.cast", {level}, {way.left, way.right, way.proof, value}),
                    way.right, depth - 1);
    });
    if (absurd) return absurd;
  }
  if (value_of(level) == 0) throw NoWay{};
  return refute_under(equation, logic_.call("Absurd.Single", {level}), terms_.sort({}), depth);
}

Expr Refuter::refute_data(const Equation& equation, unsigned depth) {
  const Expr type = equation.type;
  if (is_constant(type, "Nat")) {
    const std::optional<mpz_class> left = number(equation.left);
    const std::optional<mpz_class> right = number(equation.right);
    if (!left || !right || *left == *right) throw NoWay{};
    return refute_by_left_side(*left < *right ? equation : flipped(equation));
  }
  const Built left = built(type, equation.left);
  const Built right = built(type, equation.right);
  if (left.constructor != right.constructor) {
    return refute_by_test(equation, test_for_constructor(type, left.constructor));
  }
  for (std::size_t i = 0; i < left.fields.size() && i < right.fields.size(); ++i) {
    const Expr absurd = or_none([&] {
      const Expr result = bench_.infer(left.fields[i]);
      const Expr getter =
          by_cases(type, result, [&](std::size_t own, std::span<const Expr> fields) {
            if (own != left.constructor) return left.fields[i];
            if (!bench_.equal(bench_.infer(fields[i]), result)) throw NoWay{};
            return fields[i];
          });
      return refute({result, left.fields[i], right.fields[i], congruence(equation, getter, result)},
                    depth - 1);
    });
    if (absurd) return absurd;
  }
  throw NoWay{};
}

Expr Refuter::refute_by_left_side(const Equation& equation) {
  const Expr type = bench_.whnf(equation.type);
  if (!is_constant(type, "Nat")) {
    return refute_by_test(equation,
                          test_for_constructor(type, built(type, equation.left).constructor));
  }
  const std::optional<mpz_class> value = number(equation.left);
  if (!value) throw NoWay{};
  return refute_by_test(equation, test_for_number(type, *value));
}

Expr Refuter::refute_by_test(const Equation& equation, Expr test) {
  return logic_.call("Absurd.true_ne_false", {}, {congruence(equation, test, logic_.call("Bool"))});
}

Refuter::Built Refuter::built(Expr type, Expr value) {
  const Family* family = bench_.family_of(type);
  if (family == nullptr) throw NoWay{};
  value = bench_.whnf(value);
  const Spine spine = spine_of(value);
  for (std::size_t i = 0; i < family->constructors.size(); ++i) {
    if (spine.head.is(ExprKind::constant) && spine.args.size() >= family->num_params &&
        spine.head.name() == family->constructors[i].signature.name) {
      return {i, {spine.args.begin() + family->num_params, spine.args.end()}};
    }
  }
  if (!value.is(ExprKind::string)) throw NoWay{};
  return {0, {terms_.proj(family->signature.name, 0, value)}};
}

std::optional<mpz_class> Refuter::number(Expr value) {
  for (unsigned successors = 0; successors <= kMostSuccessors; ++successors) {
    value = bench_.whnf(value);
    if (value.is(ExprKind::nat)) return mpz_class(nat_value(value) + successors);
    if (is_constant(value, "Nat.zero")) return mpz_class(successors);
    if (!value.is(ExprKind::app) || !is_constant(value.fn(), "Nat.succ")) break;
    value = value.arg();
  }
  return std::nullopt;
}

Expr Refuter::by_cases(Expr type, Expr result, const Sampler::Branch& branch) {
  Locals locals(bench_);
  const Expr major = locals.declare(terms_.name("x"), type);
  return locals.close(ExprKind::lam, sampler_.cases(type, major, result, branch));
}

Expr Refuter::truth(bool value) {
  return logic_.call(value ? "Bool.true" : "Bool.false");
}

Expr Refuter::test_for_constructor(Expr type, std::size_t constructor) {
  return by_cases(type, logic_.call("Bool"), [&](std::size_t own, std::span<const Expr>) {
    return truth(own == constructor);
  });
}

// A small one is tested by cases, since a case may have redefined the comparison.
Expr Refuter::test_for_number(Expr type, const mpz_class& value) {
  if (value > kMostSuccessors) {
    return terms_.app(terms_.constant(terms_.name("Nat.beq")), nat_literal(terms_, value));
  }
  const Expr of_predecessor = value == 0 ? Expr() : test_for_number(type, value - 1);
  return by_cases(type, logic_.call("Bool"), [&](std::size_t, std::span<const Expr> fields) {
    if (fields.empty()) return truth(value == 0);
    return of_predecessor ? terms_.app(of_predecessor, fields[0]) : truth(false);
  });
}

}  // namespace leantwin::fuzz::escalate
