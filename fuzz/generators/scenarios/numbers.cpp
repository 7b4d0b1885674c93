#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/literals.h"
#include "fuzz/generators/terms/terms.h"
#include "kernel/term/numeral.h"

namespace leantwin::fuzz::gen {
namespace {

// Lean refuses larger exponents and shifts, even where the result is small (D15).
constexpr unsigned long kMostPortableExponent = 1UL << 24U;

struct Computation {
  Expr term;
  mpz_class value;
};

Operation some_operation(Entropy& entropy) {
  return static_cast<Operation>(entropy.below(kOperationNames.size()));
}

Expr operation_on(Draft& draft, Operation operation, Expr left, Expr right) {
  return draft.terms.app(draft.model.constant(spelling(operation)), {left, right});
}

Typed result_literal(Draft& draft, Operation operation, const mpz_class& value) {
  Model& model = draft.model;
  if (!is_comparison(operation)) return {nat_literal(draft.terms, value), model.constant("Nat")};
  return {model.constant(value == 0 ? "Bool.false" : "Bool.true"), model.constant("Bool")};
}

Pair equation_of(Draft& draft, Operation operation, const Computation& computation) {
  const Typed result = result_literal(draft, operation, computation.value);
  return {computation.term, result.term, result.type};
}

// All in one declaration, as the arguments of one relation.
void pose_together(Draft& draft, std::span<const Pair> rows) {
  Expr type = draft.prop();
  for (auto row = rows.rbegin(); row != rows.rend(); ++row)
    type = draft.model.arrow(row->type, type);
  Expr left = draft.hypothesis(type);
  Expr right = left;
  for (const Pair& row : rows) {
    left = draft.terms.app(left, row.left);
    right = draft.terms.app(right, row.right);
  }
  draft.need(Feature::numerals);
  pose_types(draft, left, right);
}

// A closed term that is not always a literal.
Expr spelled_number(Draft& draft, const mpz_class& value) {
  Model& model = draft.model;
  const Expr literal = nat_literal(draft.terms, value);
  switch (draft.entropy.below(12)) {
    case 0:
    case 1:
      if (value == 0) return model.constant("Nat.zero");
      return draft.terms.app(model.constant("Nat.succ"), spelled_number(draft, value - 1));
    case 2:
      return draft.terms.app(model.constant("Nat.pred"), nat_literal(draft.terms, value + 1));
    case 3:
      return draft.use(Feature::definitions) ? draft.define({literal, model.constant("Nat")})
                                             : literal;
    default:
      return literal;
  }
}

// With an axiom in the place of its constructor.
Expr forged_number(Draft& draft, const mpz_class& value) {
  const Expr nat = draft.model.constant("Nat");
  if (value == 0) return draft.define({.type = nat}, DefinitionKind::axiom);
  const Expr successor = draft.define({.type = draft.model.arrow(nat, nat)}, DefinitionKind::axiom);
  return draft.terms.app(successor, spelled_number(draft, value - 1));
}

mpz_class second_operand(Entropy& entropy, const mpz_class& first) {
  if (entropy.one_in(4)) return first + entropy.below(3) - (first > 0 ? 1 : 0);
  return edge_number(entropy);
}

// A smaller `right` is taken where the result would be too large.
Computation computed(Draft& draft, Operation operation, const Computation& left, mpz_class right) {
  Entropy& entropy = draft.entropy;
  const bool grows = operation == Operation::pow || operation == Operation::shift_left;
  if ((grows && right > kMostPortableExponent && !draft.use(Feature::resource_limits)) ||
      (operation == Operation::shift_right && right > 256 && entropy.one_in(2)) ||
      !evaluate(operation, left.value, right)) {
    right = operation == Operation::pow ? entropy.below(5) : entropy.below(131);
  }
  const std::optional<mpz_class> value = evaluate(operation, left.value, right);
  if (!value) throw Abandon{};
  return {operation_on(draft, operation, left.term, spelled_number(draft, right)), *value};
}

// What a careless implementation might have given.
mpz_class near_number(Entropy& entropy, const mpz_class& value) {
  const mpz_class word = mpz_class(1) << entropy.pick({16U, 31U, 32U, 32U, 63U, 64U, 64U});
  const mpz_class other =
      entropy.pick<mpz_class>({value % word, value + word, value ^ word, value ^ 1, value / 2, 0});
  return other == value ? mpz_class(value + 1) : other;
}

// What a careless implementation might have expanded a literal to.
std::u32string near_code_points(Draft& draft, std::u32string points) {
  Entropy& entropy = draft.entropy;
  if (points.empty() || entropy.one_in(4)) return points + entropy.pick({U'\0', U'a'});
  const std::string_view bytes = string_literal(draft.terms, points).text();
  if (bytes.size() > points.size() && entropy.one_in(2)) {
    points.clear();
    for (const char byte : bytes) points.push_back(static_cast<unsigned char>(byte));
    return points;
  }
  const std::size_t at = entropy.below(points.size());
  if (entropy.one_in(2)) return points.erase(at, 1);
  points[at] = points[at] > 0xFF ? points[at] & 0xFFU : points[at] ^ 1U;
  return points;
}

}  // namespace

void arithmetic(Draft& draft) {
  Entropy& entropy = draft.entropy;
  const mpz_class start = edge_number(entropy);
  Computation computation{spelled_number(draft, start), start};
  Operation operation = Operation::add;
  for (std::size_t steps = entropy.pick<std::size_t>({0, 1, 1, 1, 1, 1, 2, 3});
       steps > 0 && !is_comparison(operation); --steps) {
    operation = some_operation(entropy);
    computation =
        computed(draft, operation, computation, second_operand(entropy, computation.value));
  }
  mpz_class stated = computation.value;
  const bool is_wrong = draft.strike(Fault::wrong_numeral, Validity::invalid);
  const bool is_forged = is_wrong && !is_comparison(operation) && entropy.one_in(5);
  if (is_wrong && !is_forged) {
    stated = is_comparison(operation) ? mpz_class(1 - stated) : near_number(entropy, stated);
  }
  Typed result = result_literal(draft, operation, stated);
  if (!is_comparison(operation)) {
    result.term = is_forged ? forged_number(draft, stated) : spelled_number(draft, stated);
  }
  draft.need(Feature::numerals);
  pose_intact(draft, {computation.term, result.term, result.type});
}

// On one pair of operands.
void every_operation(Draft& draft) {
  const mpz_class left =
      draft.entropy.one_in(6) ? mpz_class(draft.entropy.below(3)) : edge_number(draft.entropy);
  const mpz_class right = second_operand(draft.entropy, left);
  const Computation start{nat_literal(draft.terms, left), left};
  std::vector<Pair> rows;
  for (std::size_t index = 0; index < kOperationNames.size(); ++index) {
    const auto operation = static_cast<Operation>(index);
    rows.push_back(equation_of(draft, operation, computed(draft, operation, start, right)));
  }
  pose_together(draft, rows);
}

// A redefinition may be wrong in one branch alone, so the operands meet every small case: zero on
// either side, each order and each parity.
void arithmetic_table(Draft& draft, Operation operation) {
  std::vector<Pair> rows;
  const std::size_t larger = draft.entropy.between(3, 6);
  for (const std::size_t left : {std::size_t{0}, std::size_t{1}, std::size_t{2}, larger}) {
    for (std::size_t right = 0; right < (operation == Operation::pow ? 3 : 4); ++right) {
      const Expr term =
          operation_on(draft, operation, draft.terms.nat(left), draft.terms.nat(right));
      rows.push_back(
          equation_of(draft, operation, {term, evaluate(operation, left, right).value_or(0)}));
    }
  }
  pose_together(draft, rows);
}

// An operand is no numeral, so the operation can only be unfolded.
void open_arithmetic(Draft& draft) {
  Model& model = draft.model;
  Entropy& entropy = draft.entropy;
  const Operation operation = some_operation(entropy);
  const Expr nat = model.constant("Nat");
  const std::size_t guess = entropy.below(3);
  Expr unknown = entropy.one_in(2)
                     ? draft.assume(nat)
                     : draft.define({draft.terms.nat(guess), nat}, DefinitionKind::opaque);
  const std::size_t offset = entropy.below(3) / 2;
  if (offset > 0) unknown = draft.terms.app(model.constant("Nat.succ"), unknown);
  const std::size_t known = entropy.below(4);
  const bool first = entropy.percent(70);
  const Expr literal = draft.terms.nat(known);
  const Expr term =
      operation_on(draft, operation, first ? unknown : literal, first ? literal : unknown);
  const std::optional<mpz_class> value = first ? evaluate(operation, guess + offset, known)
                                               : evaluate(operation, known, guess + offset);
  const Typed result = result_literal(draft, operation, value.value_or(0));
  draft.need(Feature::numerals);
  if (draft.strike(Fault::open_arithmetic))
    return pose_intact(draft, {term, result.term, result.type});
  pose_intact(draft,
              {term, normalised(draft, term, static_cast<int>(entropy.below(2))), result.type});
}

// An operation drops its operand that is no numeral, and is itself an operand beside a large one.
void discarded_operand(Draft& draft) {
  Entropy& entropy = draft.entropy;
  const Expr nat = draft.model.constant("Nat");
  const Expr unknown = draft.define({.type = nat}, DefinitionKind::axiom);
  const Expr zero = draft.terms.nat(0);
  const Operation inner =
      entropy.pick({Operation::mul, Operation::pow, Operation::div, Operation::land});
  const Computation left{inner == Operation::land ? operation_on(draft, inner, zero, unknown)
                                                  : operation_on(draft, inner, unknown, zero),
                         inner == Operation::pow ? 1 : 0};
  const Operation outer = entropy.pick({Operation::add, Operation::sub, Operation::mul});
  draft.need(Feature::numerals);
  pose_intact(draft, equation_of(draft, outer, computed(draft, outer, left, edge_number(entropy))));
}

void string_table(Draft& draft) {
  const std::u32string points = some_code_points(draft.entropy);
  const Expr literal = string_literal(draft.terms, points);
  const Expr string = draft.model.constant("String");
  draft.need(Feature::strings);
  draft.conclude({literal, string}, DefinitionKind::definition);
  for (const char* wrapper : {"String.mk", "String.ofList"}) {
    const Expr wrapped =
        draft.terms.app(draft.model.constant(wrapper), character_list(draft, points));
    pose_intact(draft, {literal, wrapped, string});
  }
}

void string_expansion(Draft& draft) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const std::u32string points = some_code_points(draft.entropy);
  const Expr literal = string_literal(terms, points);
  const std::u32string stated = draft.strike(Fault::wrong_string, Validity::invalid)
                                    ? near_code_points(draft, points)
                                    : points;
  const Expr list = character_list(draft, stated);
  const Expr list_type = model.infer(list);
  const Expr string = model.constant("String");
  draft.need(Feature::strings);
  switch (draft.entropy.below(5)) {
    case 0:
      return pose_intact(draft, {literal, string_literal(terms, stated), string});
    case 1:
      return pose_intact(draft, {terms.proj(string.name(), 0, literal), list, list_type});
    case 2: {
      const Expr identity = terms.app(model.constant("id", {draft.one()}), list_type);
      const Expr term =
          eliminated(draft, literal, list_type, [&](std::size_t, Expr) { return identity; });
      return pose_intact(draft, {term, list, list_type});
    }
    default: {
      const Expr head = model.constant(draft.entropy.one_in(2) ? "String.mk" : "String.ofList");
      return pose_intact(draft, {literal, terms.app(head, list), string});
    }
  }
}

// The result has more digits than there is memory, so it is none of the small numbers.
void huge_numeral(Draft& draft) {
  TermStore& terms = draft.terms;
  if (!draft.use(Feature::resource_limits)) throw Abandon{};
  draft.strike(Fault::wrong_numeral, Validity::invalid);
  draft.result.may_decline = true;
  const Operation operation = draft.entropy.pick({Operation::pow, Operation::shift_left});
  const mpz_class amount = mpz_class(1) << draft.entropy.pick({32U, 40U, 64U});
  const Expr term = operation_on(draft, operation, terms.nat(2), nat_literal(terms, amount));
  pose_intact(draft, {term, terms.nat(draft.entropy.below(3)), draft.model.constant("Nat")});
}

// True for a kernel that runs compiled code, so no other may reject it.
void native_reduction(Draft& draft) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  draft.need(Feature::resource_limits);
  draft.result.may_decline = true;
  draft.result.packable = false;
  const Operation operation = draft.entropy.pick({Operation::add, Operation::beq});
  const Typed value = result_literal(draft, operation, 1);
  const Name name = terms.name(is_comparison(operation) ? "Lean.reduceBool" : "Lean.reduceNat");
  draft.emit({.kind = DefinitionKind::opaque,
              .signature = {name, {}, model.arrow(value.type, value.type)},
              .value = terms.lam(terms.name("x"), value.type, terms.bvar(0))});
  pose_intact(draft,
              {terms.app(terms.constant(name), draft.define(value)), value.term, value.type});
}

}  // namespace leantwin::fuzz::gen
