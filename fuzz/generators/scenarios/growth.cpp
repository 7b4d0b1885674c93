// Families of valid cases that differ only in a size: of a numeral, a depth or a computation. Each
// is two equal numbers, so any family can be asked about in any way.
#include <functional>

#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/history.h"
#include "fuzz/support/edits.h"
#include "kernel/term/numeral.h"

namespace leantwin::fuzz::gen {
namespace {

// No draw may depend on the size, or the family would change as it grows.
class Growth {
 public:
  Growth(Draft& draft, unsigned scale)
      : draft_(draft),
        model_(draft.model),
        terms_(draft.terms),
        nat_(model_.constant("Nat")),
        unknown_(draft.define({.type = nat_}, DefinitionKind::axiom)),
        number_(std::size_t{1} << scale),
        length_(std::size_t{1} << (scale * 3 / 4)) {}

  Pair some_pair() {
    constexpr std::array kFamilies{&Growth::countdown,  &Growth::count_up,   &Growth::offset,
                                   &Growth::offset,     &Growth::huge_power, &Growth::tower,
                                   &Growth::recurrence, &Growth::lets,       &Growth::definitions,
                                   &Growth::arguments,  &Growth::successors};
    Pair pair = (this->*draft_.entropy.pick(kFamilies))();
    // A kernel need not evaluate what is the same on both sides.
    if (draft_.entropy.one_in(3)) {
      const Expr other = terms_.app(model_.constant("id", {draft_.one()}), {nat_, unknown_});
      const auto operation = static_cast<Operation>(draft_.entropy.below(3));
      pair = {apply(operation, unknown_, pair.left), apply(operation, other, pair.left), nat_};
    }
    return pair;
  }

 private:
  Expr apply(Operation operation, Expr left, Expr right) {
    return terms_.app(model_.constant(spelling(operation)), {left, right});
  }
  Expr plus(Expr term, std::size_t amount) {
    return apply(Operation::add, term, terms_.nat(amount));
  }

  Expr iterated(Typed start, const std::function<Expr(Expr)>& step, std::size_t rounds) {
    const Exprs bound{model_.local(nat_), model_.local(start.type)};
    return eliminated(draft_, terms_.nat(rounds), start.type, [&](std::size_t minor, Expr) {
      return minor == 0 ? start.term : model_.lam(bound, step(bound.back()));
    });
  }

  Pair countdown() { return {delayed(draft_, {unknown_, nat_}, length_), unknown_, nat_}; }

  Pair count_up() {
    const auto step = [&](Expr count) { return plus(count, 1); };
    return {iterated({terms_.nat(0), nat_}, step, length_), terms_.nat(length_), nat_};
  }

  // An open term with a large numeral in it, under two ways to add two.
  Pair offset() {
    Expr base = plus(unknown_, number_);
    if (draft_.entropy.one_in(2)) {
      const auto operation = static_cast<Operation>(draft_.entropy.below(3));
      base = apply(operation, terms_.nat(3), base);
    }
    const Expr twice = plus(plus(base, 1), 1);
    return {twice,
            draft_.entropy.pick(
                {plus(base, 2), terms_.app(model_.constant("Nat.succ"), plus(base, 1))}),
            nat_};
  }

  Pair huge_power() {
    const Expr power = apply(Operation::pow, terms_.nat(2), terms_.nat(number_));
    const Expr shifted = apply(Operation::shift_left, terms_.nat(1), terms_.nat(number_));
    const Operation outer = draft_.entropy.pick(
        {Operation::mod, Operation::gcd, Operation::land, Operation::div, Operation::lxor});
    return {apply(outer, power, plus(shifted, 1)), apply(outer, shifted, plus(power, 1)), nat_};
  }

  // As a tree, each floor doubles it.
  Pair tower() {
    const Expr join = draft_.define({.type = model_.arrow(nat_, model_.arrow(nat_, nat_))},
                                    DefinitionKind::axiom);
    Pair pair{unknown_, plus(unknown_, 0), nat_};
    for (std::size_t floor = 0; floor < length_; ++floor) {
      pair = {terms_.app(join, {pair.left, pair.left}), terms_.app(join, {pair.right, pair.right}),
              nat_};
    }
    return pair;
  }

  // Fibonacci's numbers, where each round reads the one before three times.
  Pair recurrence() {
    const Expr start = paired(draft_, {terms_.nat(0), nat_}, {terms_.nat(1), nat_});
    const auto field = [&](Expr pair, std::uint32_t index) {
      return terms_.proj(head_of(start).name().prefix(), index, pair);
    };
    const auto step = [&](Expr pair) {
      return paired(draft_, {field(pair, 1), nat_},
                    {apply(Operation::add, field(pair, 0), field(pair, 1)), nat_});
    };
    const mpz_class result = mpz_class::fibonacci(length_);
    return {field(iterated({start, model_.infer(start)}, step, length_), 0),
            nat_literal(terms_, result), nat_};
  }

  Pair lets() {
    const bool is_have = draft_.entropy.one_in(2);
    const Name name = terms_.name("x");
    const Expr next = plus(terms_.bvar(0), 1);
    Expr body = terms_.bvar(0);
    for (std::size_t i = 0; i < length_; ++i) body = terms_.let(name, nat_, next, body, is_have);
    return {terms_.let(name, nat_, terms_.nat(0), body), terms_.nat(length_), nat_};
  }

  Pair definitions() {
    const Name stem = draft_.fresh_name("d");
    Expr last = unknown_;
    for (std::uint32_t i = 0; i < length_; ++i) {
      const Name name = terms_.numbered(stem, i);
      draft_.result.declarations.emplace_back(
          Definition{.signature = {name, {}, nat_}, .value = last, .hints = {.height = i + 1}});
      last = terms_.constant(name);
    }
    return {last, unknown_, nat_};
  }

  // A function of many variables, which returns the outermost.
  Pair arguments() {
    Expr function = terms_.bvar(static_cast<std::uint32_t>(length_));
    for (std::size_t i = 0; i <= length_; ++i) {
      function = terms_.lam(terms_.name("x"), nat_, function);
    }
    return {terms_.app(terms_.app(function, unknown_), Exprs(length_, terms_.nat(0))), unknown_,
            nat_};
  }

  Pair successors() {
    const Expr start = draft_.entropy.pick({unknown_, terms_.nat(0)});
    const Expr successor = model_.constant("Nat.succ");
    Expr term = start;
    for (std::size_t i = 0; i < length_; ++i) term = terms_.app(successor, term);
    return {term, plus(start, length_), nat_};
  }

  Draft& draft_;
  Model& model_;
  TermStore& terms_;
  Expr nat_;
  Expr unknown_;
  std::size_t number_;
  std::size_t length_;  // for what must be written out or run
};

}  // namespace

void growing_question(Draft& draft, unsigned scale) {
  const Elsewhere monomorphic(draft, {});
  draft.need(Feature::costs);
  draft.result.may_decline = true;
  const Pair pair = Growth(draft, scale).some_pair();
  // The model would try to evaluate the sides, so it sees two constants in their place.
  const std::array sides{draft.fresh_name("left"), draft.fresh_name("right")};
  for (const Name side : sides) draft.model.add(Constant{.signature = {side, {}, pair.type}});
  const Pair marks{draft.terms.constant(sides[0]), draft.terms.constant(sides[1]), pair.type};
  const Pair question = layered(draft, marks, draft.entropy.below(3));
  if (!mentions_constant(question.left, sides)) throw Abandon{};
  pose_intact(draft, question);
  for (const auto& [side, term] : {std::pair(sides[0], pair.left), {sides[1], pair.right}}) {
    inline_definition(draft.terms, draft.result.declarations,
                      {.signature = {side, {}, pair.type}, .value = term});
  }
}

}  // namespace leantwin::fuzz::gen
