// Lean compiles pattern matching into layers of abbreviations around recursors, and each layer is a
// step to derive. A case tree guesses the equations that the author wrote, such as
//
//   map f (cons x xs) ≡ cons (f x) (map f xs)
//
// by running a definition on variables, with no regard to types. A guess counts once it is derived.
#pragma once

#include <optional>
#include <vector>

#include "spec/search/hints.h"
#include "spec/trusted/judgment.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {

// A node of a case tree. Its terms have one variable for each of `domains`.
struct Pattern {
  std::vector<VExpr> domains;
  VExpr call;                                // the definition, on constructors and variables
  VExpr reduct;                              // as far as it runs without knowing more
  VExpr result = VExpr::none;                // where it stood after its last choice of a branch
  std::optional<std::uint32_t> scrutinee{};  // the index of the variable on which it is stuck
  std::uint32_t depth = 0;

  // In the root, if it recurses on structure: the first field of a recursor, on variables.
  VExpr recursion = VExpr::none;

  VExpr family = VExpr::none;  // the type of the scrutinee, once it is known to be inductive
  bool is_tried = false;
  std::optional<Judgment> equation{};  // call ≡ result
};

class CaseTrees {
 public:
  CaseTrees(VEnv& env, const Hints& hints) : env_(env), terms_(env.terms()), hints_(hints) {}

  // `definition` is a constant that unfolds.
  Pattern root(VExpr definition);
  // `parent` with a constructor on new variables for its scrutinee. `constructor` has its
  // parameters, and `type` is its type: both in the context before the scrutinee.
  Pattern branch(const Pattern& root, const Pattern& parent, VExpr constructor, VExpr type);
  // A projection of `builder`, whose reduct is the constructor of its structure on all arguments.
  Pattern field(const Pattern& builder, Symbol projection);

 private:
  // How the calls that a definition makes to itself are written once it is unfolded.
  struct Recursion {
    VExpr recursor;                     // without its major premise
    VExpr call;                         // the definition on the arguments of the pattern in hand
    std::vector<std::uint32_t> places;  // in `call`, of the major premise and of what follows
  };

  void run(const Pattern& root, Pattern& pattern);
  VExpr without_redexes(VExpr term);
  VExpr simplified(VExpr term, std::uint32_t depth);
  std::optional<VExpr> step(VExpr term, std::uint32_t depth);
  VExpr rewritten(const Spine& redex, const Eliminator& eliminator, VExpr major);
  [[nodiscard]] std::optional<std::uint32_t> stuck_on(VExpr term, bool under_projections) const;
  std::optional<Recursion> recursion_of(const Pattern& root, VExpr call);
  VExpr refolded(const Recursion& recursion, VExpr term, std::uint32_t depth);

  VEnv& env_;
  Terms& terms_;
  const Hints& hints_;
  std::uint32_t steps_left_ = 0;
  Table refolded_{64};
};

}  // namespace leantwin::spec
