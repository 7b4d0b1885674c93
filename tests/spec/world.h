// A small environment, and random well-typed terms over it.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <vector>

#include "spec/search/theory.h"

namespace leantwin::spec {

inline std::uint32_t below(std::size_t bound) {
  return *rc::gen::resize(100, rc::gen::inRange<std::uint32_t>(0, raw(bound)));
}

inline VLevel random_level(Terms& terms, std::uint32_t params, std::uint32_t depth) {
  const std::uint32_t choice = below(depth == 0 ? 3 : 8);
  if (choice < 3) return choice == 0 ? terms.zero() : terms.param(below(params));
  const VLevel left = random_level(terms, params, depth - 1);
  if (choice == 3) return terms.succ(left);
  const VLevel right = random_level(terms, params, depth - 1);
  return choice == 4 ? terms.max(left, right) : terms.imax(left, right);
}

// Nat, id.{u}, a proposition with two proofs, and a family over Nat with a section.
class World final : private Host {
 public:
  World() {
    env.budget().restart({});
    rules.record(true);
    const Symbol nat_name = fresh();
    const Symbol zero_name = fresh();
    const Symbol succ_name = fresh();
    nat = terms.constant(nat_name);
    zero = terms.constant(zero_name);
    succ = terms.constant(succ_name);
    const VExpr type = terms.sort(terms.succ(terms.zero()));
    const DeclaredBlock block = theory.declarer().declare(VInductDecl{
        0, 0, {{nat_name, type, {{zero_name, nat}, {succ_name, terms.forall(nat, nat)}}}}});
    theory.equip(block, std::array{Uses{}});
    recursor = block.recursors[0].name;

    const std::array domains{terms.sort(terms.param(0)), terms.bvar(0)};
    identity = fresh();
    theory.add(VDef{{identity, 1, close_over(terms, Kind::forall, domains, terms.bvar(1))},
                    close_over(terms, Kind::lam, domains, terms.bvar(0))},
               1);
    proposition = axiom(terms.sort(terms.zero()));
    proof = axiom(proposition);
    const VExpr family = axiom(terms.forall(nat, type));
    constants_ = {nat,    zero,
                  succ,   proposition,
                  proof,  axiom(proposition),
                  family, axiom(terms.forall(nat, terms.app(family, terms.bvar(0))))};
  }

  Symbol fresh() { return Symbol{next_++}; }
  VExpr axiom(VExpr type) {
    const Symbol name = fresh();
    theory.declarer().assume(foundation.licence, {{name, 0, type}, Basis::axiom});
    return terms.constant(name);
  }

  Context random_context(Context context, std::uint32_t size) {
    for (; size > 0; --size) context = search.extend(context, random_type(context, 2));
    return context;
  }
  Context random_context() { return random_context(rules.empty(), below(4)); }

  VExpr random_type(Context context, std::uint32_t depth) {
    const VExpr term = random_term(context, depth);
    const VExpr type = search.infer(context, term).type();
    return terms.is(search.normal(context, type), Kind::sort) ? term : type;
  }

  VExpr random_term(Context context, std::uint32_t depth) {
    const std::uint32_t choice = below(depth == 0 ? 4 : 12);
    const std::uint32_t size = terms.size(context.types());
    if (choice < 2 && size > 0) return terms.bvar(below(size));
    if (choice < 3) return constants_[below(constants_.size())];
    if (choice == 3) return terms.sort(random_level(terms, 2, 1));
    if (choice < 6) {
      const VExpr domain = random_type(context, depth - 1);
      const Context inner = search.extend(context, domain);
      return choice == 4 ? terms.lam(domain, random_term(inner, depth - 1))
                         : terms.forall(domain, random_type(inner, depth - 1));
    }
    const VExpr term = random_term(context, depth - 1);
    const VExpr type = search.infer(context, term).type();
    if (choice < 9) return applied(context, term, type);
    if (choice == 9)
      return terms.app(terms.lam(type, random_term(search.extend(context, type), depth - 1)), term);
    const VLevels level =
        terms.levels(std::array{terms.level(search.infer_sort(context, type).type())});
    if (choice == 10) return apply(terms, terms.constant(identity, level), {type, term});
    const VExpr step = terms.lam(nat, terms.lam(terms.lift(type, 1), terms.bvar(0)));
    return apply(terms, terms.constant(recursor, level),
                 {terms.lam(nat, terms.lift(type, 1)), term, step,
                  below(2) == 0 ? zero : terms.app(succ, zero)});
  }

  // A typing, or a reduction to weak head normal form.
  Judgment random_judgment(Context context) {
    const VExpr term = random_term(context, 3);
    return search.whnf(context, term).value_or(search.infer(context, term));
  }

  Foundation foundation;
  Theory theory{foundation.rules, *this};
  VEnv& env = theory.env();
  Terms& terms = theory.terms();
  Rules& rules = theory.rules();
  Search& search = theory.search();
  VExpr nat{};
  VExpr zero{};
  VExpr succ{};
  VExpr proposition{};
  VExpr proof{};
  Symbol recursor{};
  Symbol identity{};

 private:
  Symbol name(Symbol, Derived, std::uint32_t) override { return fresh(); }
  VExpr proof_of(Symbol) override { throw Misuse(); }

  // `function` on a variable or constant that fits, if there is one.
  VExpr applied(Context context, VExpr function, VExpr type) {
    type = search.normal(context, type);
    if (!terms.is(type, Kind::forall)) return function;
    std::vector<VExpr> candidates = variables(terms, terms.size(context.types()));
    candidates.insert(candidates.end(), constants_.begin(), constants_.end());
    for (const VExpr candidate : candidates)
      if (search.defeq(context, search.infer(context, candidate).type(), terms.domain(type)))
        return terms.app(function, candidate);
    return function;
  }

  std::uint32_t next_ = raw(Symbol::first_free);
  std::vector<VExpr> constants_;
};

}  // namespace leantwin::spec
