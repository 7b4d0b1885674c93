// Draws small terms of a given type, with no axiom. Everything here throws NoWay.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "fuzz/escalate/workbench.h"
#include "fuzz/generators/entropy.h"

namespace leantwin::fuzz::escalate {

class Sampler {
 public:
  // Sample 0 makes the plainest choices: `True`, `Bool`, first constructors and constant functions.
  // Those satisfy most hypotheses. Any other number strays from them here and there.
  Sampler(Workbench& bench, std::size_t number);

  [[nodiscard]] Workbench& bench() const { return bench_; }
  bool strays() { return entropy_.percent(straying_); }

  Expr inhabitant(Expr type) { return inhabitant(type, kDepth); }

  // A constant at sampled levels and arguments.
  struct Instance {
    Expr term;
    Expr type;
  };
  Instance instance(const Signature& signature, std::size_t arguments = 0);
  // The first constructor from `first` on that can be given fields, at the parameters of `type`.
  Instance constructed(Expr type, std::size_t first = 0) {
    return constructed(type, first, kDepth);
  }

  // `major` has the inductive type `type`. `branch` gives a `result` for each constructor.
  using Branch = std::function<Expr(std::size_t constructor, std::span<const Expr> fields)>;
  Expr cases(Expr type, Expr major, Expr result, const Branch& branch);

  // Lets `cases` take data out of this proposition, as the target does.
  void eliminate_freely(Name family) { free_ = family; }

 private:
  static constexpr unsigned kDepth = 5;

  Expr inhabitant(Expr type, unsigned depth);
  Expr some_type(Level level);
  Expr function(Expr type, unsigned depth);
  Expr assumption(Expr type);
  Instance constructed(Expr type, std::size_t first, unsigned depth);
  Instance constructed_by(const Constructor& constructor, Expr type, unsigned depth);

  Workbench& bench_;
  TermStore& terms_;
  Entropy entropy_;
  std::size_t straying_;  // in percent
  std::size_t fuel_ = 300;
  std::optional<Name> free_;
};

}  // namespace leantwin::fuzz::escalate
