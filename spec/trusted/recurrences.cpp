// A definition gets the equations of an operation only if it is shown to compute it.
//
// Each obligation is a conversion about unknown numerals, which are temporary axioms, given facts
// that are true of them, which are temporary equations. Put numerals for the axioms: each fact is
// then an arithmetic equation that has entered already, so the derivation stands without them.
// Induction on numerals does the rest, so `f m n ≡ m∘n` adds nothing that was not derivable.
#include <algorithm>

#include "spec/trusted/declarations.h"

namespace leantwin::spec {

class Declarer::Recurrence {
 public:
  Recurrence(Declarer& declarer, const VArithmetic& subject)
      : declarer_(declarer),
        env_(declarer.env_),
        terms_(declarer.terms_),
        oracle_(declarer.oracle_),
        subject_(subject),
        nat_(terms_.constant(env_.builtins().nat)) {}

  // The operations on which the derivations so far rest.
  [[nodiscard]] const std::vector<VExpr>& called() const { return called_; }

  // Throws if the recurrence needs an operation that has not entered.
  bool holds() {
    // Typed before the unknowns exist, so it mentions none.
    if (subject_.loop.function != VExpr::none)
      oracle_.type_of(oracle_.empty(), subject_.loop.function);
    const VExpr m = unknown(0);
    const VExpr n = unknown(1);
    fuel_ = unknown(2);
    const VExpr zero = num(0);
    const VExpr one = num(1);
    switch (subject_.operation) {
      case Operation::add:
        return is(m, zero, m) && is(m, succ(n), succ(self(m, n)));
      case Operation::sub:
        return is(m, zero, m) && is(zero, one, zero) && is(succ(m), one, m) &&
               is(m, succ(n), self(self(m, n), one));
      case Operation::mul:
        return is(m, zero, zero) && is(m, succ(n), call(Operation::add, self(m, n), m));
      case Operation::pow:
        return is(m, zero, one) && is(m, succ(n), call(Operation::mul, self(m, n), m));
      case Operation::beq:
      case Operation::ble: {
        const VExpr no = terms_.constant(subject_.primitive.if_false);
        const VExpr yes = terms_.constant(subject_.primitive.if_true);
        return is(zero, zero, yes) && is(succ(m), zero, no) && is(succ(m), succ(n), self(m, n)) &&
               is(zero, succ(n), subject_.operation == Operation::ble ? yes : no);
      }
      case Operation::shift_left:
        return is(m, zero, m) && is(m, succ(n), self(call(Operation::mul, num(2), m), n));
      case Operation::shift_right:
        return is(m, zero, m) && is(m, succ(n), call(Operation::div, self(m, n), num(2)));
      case Operation::div:
      case Operation::mod:
        return divides(succ(m), succ(n));
      case Operation::gcd: {
        const VExpr a = succ(m);
        const Descent descent{call(Operation::mod, n, a), a, {result()}};
        return meets({zero, n, {}, n}) && meets({a, n, {}, {}, descent});
      }
      default:
        return works_bitwise(succ(m), succ(n));
    }
  }

 private:
  struct Fact {
    VExpr call;
    VExpr value;
  };
  // The result is any of `forms`, with index 0 for the result on (a, b), whose a is smaller.
  struct Descent {
    VExpr a{};
    VExpr b{};
    std::vector<VExpr> forms{};
  };
  // What the operation does on the pairs (a, b) of which the facts hold. The clauses of an
  // operation cover all pairs.
  struct Clause {
    VExpr a;
    VExpr b;
    std::vector<Fact> facts;
    VExpr value;  // its result, if that can be said at once
    Descent descent{};
    bool is_reached = true;  // by some descent
  };

  // `a` and `b` are positive.
  bool divides(VExpr a, VExpr b) {
    const bool is_div = subject_.operation == Operation::div;
    const VExpr zero = num(0);
    const Fact positive = compared(Operation::ble, num(1), b, true);
    const Fact fits = compared(Operation::ble, b, a, true);
    const Fact exceeds = compared(Operation::ble, b, a, false);
    const Descent descent{call(Operation::sub, a, b), b, {is_div ? succ(result()) : result()}};
    return meets({zero, zero, {}, zero, {}, false}) &&
           meets({a, zero, {}, is_div ? zero : a, {}, false}) &&
           meets({zero, b, {positive}, zero}) &&
           meets({a, b, {positive, exceeds}, is_div ? zero : a}) &&
           meets({a, b, {positive, fits}, {}, descent});
  }

  // `a` and `b` are positive.
  bool works_bitwise(VExpr a, VExpr b) {
    const auto bit = [&](unsigned x, unsigned y) {
      const Operation operation = subject_.operation;
      return num(operation == Operation::land  ? x & y
                 : operation == Operation::lor ? x | y
                                               : x ^ y);
    };
    const auto halves = [&](VExpr right, VExpr low) {
      Descent descent{call(Operation::div, a, num(2)), call(Operation::div, right, num(2))};
      descent.forms = {call(Operation::add, call(Operation::add, result(), result()), low)};
      if (primitive(Operation::mul).name != Symbol::none)
        descent.forms.push_back(call(Operation::add, call(Operation::mul, num(2), result()), low));
      return descent;
    };
    const auto parity = [&](VExpr x, unsigned low) {
      return Fact{call(Operation::mod, x, num(2)), num(low)};
    };
    const VExpr zero = num(0);
    const bool is_and = subject_.operation == Operation::land;
    // Each is built on its own: GCC 12 mishandles a throw from a temporary behind `&&`.
    std::vector<Clause> clauses{{zero, zero, {}, zero}, {zero, b, {}, is_and ? zero : b}};
    for (const unsigned x : {0U, 1U}) {
      clauses.push_back({a, zero, {parity(a, x)}, is_and ? zero : a, halves(zero, bit(x, 0))});
      for (const unsigned y : {0U, 1U})
        clauses.push_back({a, b, {parity(a, x), parity(b, y)}, {}, halves(b, bit(x, y))});
    }
    return std::ranges::all_of(clauses, [&](const Clause& clause) { return meets(clause); });
  }

  // The claim, by induction on fuel: the loop has the right result on (a, b) whenever its fuel is
  // at least what it starts with, whatever proofs it is given.
  bool meets(const Clause& clause) {
    const VEnv::Transaction supposition(env_);
    const VExpr a = clause.a;
    for (const Fact& fact : clause.facts) suppose(fact);
    if (primitive(Operation::beq).name != Symbol::none)  // by which Lean forces its fuel
      suppose(compared(Operation::beq, succ(a), succ(a), true));

    const bool is_direct = clause.value != VExpr::none && is(a, clause.b, clause.value);
    if (is_direct && !clause.is_reached) return true;
    const VExpr whole = self(a, clause.b);
    const VExpr start = subject_.loop.spare_fuel ? succ(a) : a;
    if (!is_direct &&
        !equal(oracle_.empty(), whole, resume(oracle_.empty(), a, clause.b, start, whole)))
      return false;
    return (clause.value != VExpr::none && returns(clause)) || descends(clause);
  }

  // With no fuel to spare, the loop may be entered with none.
  bool returns(const Clause& clause) {
    const auto returns_on = [&](VExpr fuel) {
      const auto [context, round] = enter(clause.a, clause.b, fuel);
      return equal(context, round, clause.value);
    };
    return returns_on(succ(fuel_)) && (subject_.loop.spare_fuel || returns_on(num(0)));
  }

  bool descends(const Clause& clause) {
    const Descent& descent = clause.descent;
    if (descent.forms.empty()) return false;
    const auto [context, round] = enter(clause.a, clause.b, succ(fuel_));
    const VExpr rest = resume(context, descent.a, descent.b, fuel_, round);
    for (const VExpr form : descent.forms)
      if (rest != VExpr::none && equal(context, round, terms_.instantiate(form, std::array{rest})))
        return true;
    return false;
  }

  // λ h⃗. e, for the loop on these arguments.
  VExpr loop_at(VExpr a, VExpr b, VExpr fuel) {
    const Telescope loop = peel(terms_, Kind::lam, subject_.loop.function, 3);
    require(loop.domains == std::vector(3, nat_));
    return terms_.instantiate(loop.body, std::array{a, b, fuel});
  }

  // The loop with variables for its proofs.
  std::pair<Context, VExpr> enter(VExpr a, VExpr b, VExpr fuel) {
    const Telescope loop = peel(terms_, Kind::lam, loop_at(a, b, fuel));
    return {oracle_.extend(oracle_.empty(), loop.domains), loop.body};
  }

  // The loop with proofs that the prover finds in `source`, or none.
  VExpr resume(Context context, VExpr a, VExpr b, VExpr fuel, VExpr source) {
    const Telescope loop = peel(terms_, Kind::lam, loop_at(a, b, fuel));
    std::vector<VExpr> proofs;
    for (const VExpr domain : loop.domains) {
      const VExpr wanted = terms_.instantiate(domain, proofs);
      proofs.push_back(oracle_.prover().find_proof(context, wanted, source));
      if (proofs.back() == VExpr::none) return VExpr::none;
      oracle_.check(context, proofs.back(), wanted);
    }
    return terms_.instantiate(loop.body, proofs);
  }

  bool is(VExpr a, VExpr b, VExpr value) { return equal(oracle_.empty(), self(a, b), value); }

  bool equal(Context context, VExpr left, VExpr right) {
    if (right == VExpr::none) return false;
    const VExpr type = terms_.constant(subject_.primitive.result_type);
    oracle_.check(context, left, type);
    oracle_.check(context, right, type);
    return oracle_.equal(context, left, right);
  }

  VExpr unknown(std::uint32_t index) {
    const Symbol name = oracle_.prover().name(subject_.primitive.name, Derived::unknown, index);
    declarer_.add_constant({name, 0, nat_}, Basis::axiom);
    return terms_.constant(name);
  }
  void suppose(const Fact& fact) {
    const VExpr type = oracle_.type_of(oracle_.empty(), fact.call);
    oracle_.prover().suppose(declarer_.add_equation({0, fact.call, fact.value, type}));
  }
  Fact compared(Operation operation, VExpr a, VExpr b, bool outcome) {
    const VExpr test = call(operation, a, b);
    const Primitive& comparison = primitive(operation);
    return {test, terms_.constant(outcome ? comparison.if_true : comparison.if_false)};
  }

  [[nodiscard]] const Primitive& primitive(Operation operation) const {
    return env_.builtins().primitives.at(raw(operation));
  }
  VExpr call(Operation operation, VExpr a, VExpr b) {
    if (primitive(operation).name == Symbol::none) throw Failure{FailureKind::no_derivation};
    called_.push_back(terms_.constant(primitive(operation).name));
    return apply(terms_, called_.back(), {a, b});
  }
  VExpr self(VExpr a, VExpr b) {
    return apply(terms_, terms_.constant(subject_.primitive.name), {a, b});
  }
  VExpr succ(VExpr a) { return terms_.app(terms_.constant(env_.builtins().succ), a); }
  VExpr num(unsigned value) { return terms_.numeral(value); }
  VExpr result() { return terms_.bvar(0); }

  Declarer& declarer_;
  VEnv& env_;
  Terms& terms_;
  Oracle& oracle_;
  const VArithmetic& subject_;
  VExpr nat_;
  VExpr fuel_{};
  std::vector<VExpr> called_;
};

// inductive Nat : Type | zero : Nat | succ : Nat → Nat
bool Declarer::declare(const VNumerals& numerals) {
  require(!env_.declaring_ && env_.builtins_.nat == Symbol::none);
  const Family* family = env_.family(numerals.nat);
  if (family == nullptr || family->constructors.size() != 2) return false;
  const VConstant& type = *env_.find(numerals.nat);
  const VConstant& zero = *env_.find(family->constructors[0]);
  const VConstant& succ = *env_.find(family->constructors[1]);
  const VExpr nat = terms_.constant(numerals.nat);
  if (type.uvars != 0 || type.type != terms_.sort(terms_.succ(terms_.zero())) || zero.type != nat ||
      succ.type != terms_.forall(nat, nat))
    return false;
  env_.builtins_.nat = type.name;
  env_.builtins_.zero = zero.name;
  env_.builtins_.succ = succ.name;
  return true;
}

// f : Nat → Nat → α, where α is Nat or has the two results of a comparison. This types both sides
// of each equation of the family.
bool Declarer::has_signature(const VArithmetic& arithmetic) {
  const Primitive& primitive = arithmetic.primitive;
  if (env_.builtins_.nat == Symbol::none) return false;
  const VExpr nat = terms_.constant(env_.builtins_.nat);
  const VExpr result = terms_.constant(primitive.result_type);
  oracle_.sort_of(oracle_.empty(), result);
  oracle_.check(oracle_.empty(), terms_.constant(primitive.name),
                terms_.forall(nat, terms_.forall(nat, result)));
  if (!is_comparison(arithmetic.operation)) return result == nat;
  oracle_.check(oracle_.empty(), terms_.constant(primitive.if_false), result);
  oracle_.check(oracle_.empty(), terms_.constant(primitive.if_true), result);
  return true;
}

bool Declarer::declare(const VArithmetic& arithmetic) {
  std::vector<VExpr> called;
  {
    const Session trial(*this, 0);
    if (!has_signature(arithmetic)) return false;
    Recurrence recurrence(*this, arithmetic);
    if (!recurrence.holds()) return false;
    called = recurrence.called();
  }
  env_.add_uses(arithmetic.primitive.name, called);
  env_.edit(arithmetic.primitive.name).account.is_conjectured = env_.has_conjectured_;
  env_.builtins_.primitives.at(raw(arithmetic.operation)) = arithmetic.primitive;
  return true;
}

bool Declarer::assume(const Licence& licence, const VArithmetic& arithmetic) {
  constexpr unsigned kSamples = 6;
  require(&licence.env_ == &env_);
  Session session(*this, 0);
  if (!has_signature(arithmetic)) return false;
  const VExpr function = terms_.constant(arithmetic.primitive.name);
  for (unsigned i = 0; i < kSamples * kSamples; ++i) {
    const VExpr a = terms_.numeral(i / kSamples);
    const VExpr b = terms_.numeral(i % kSamples);
    const VExpr value = compute(terms_, arithmetic.operation, arithmetic.primitive, a, b);
    if (!oracle_.equal(oracle_.empty(), apply(terms_, function, {a, b}), value)) return false;
  }
  env_.builtins_.primitives.at(raw(arithmetic.operation)) = arithmetic.primitive;
  Basis& basis = env_.edit(arithmetic.primitive.name).account.basis;
  if (basis == Basis::derived) basis = Basis::primitive;
  session.commit();
  return true;
}

}  // namespace leantwin::spec
