// Terms whose difficulty is their depth: in binders, or in steps.
#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

// Every variable has one of two types, so a term stays well typed if a checker confuses them.
class Maze {
 public:
  explicit Maze(Draft& draft)
      : draft_(draft),
        model_(draft.model),
        type_(some_data_type(draft, -1)),
        function_type_(model_.arrow(type_, type_)),
        join_(draft.hypothesis(model_.arrow(type_, function_type_))),
        wrap_(draft.hypothesis(model_.arrow(function_type_, type_))),
        elements_{draft.hypothesis(type_)} {}

  [[nodiscard]] Expr type() const { return type_; }

  Expr element(int depth) {
    if (depth <= 0) return draft_.entropy.pick(elements_);
    switch (draft_.entropy.below(6)) {
      case 0:
        return binding(elements_, {element(depth - 2), type_}, depth);
      case 1:
        return binding(functions_, {function(depth - 1), function_type_}, depth);
      case 2:
      case 3:
        return draft_.terms.app(wrap_, function(depth));
      default: {
        const Expr head = function(depth - 1);
        return draft_.terms.app(head, element(depth - 2));
      }
    }
  }

 private:
  Expr function(int depth) {
    if (!functions_.empty() && draft_.entropy.one_in(2)) return draft_.entropy.pick(functions_);
    if (draft_.entropy.one_in(3)) return draft_.terms.app(join_, element(depth - 1));
    return under(elements_, model_.local(type_), depth);
  }

  Expr under(Exprs& visible, Expr variable, int depth) {
    visible.push_back(variable);
    const Expr body = element(depth - 1);
    visible.pop_back();
    return model_.lam(variable, body);
  }

  Expr binding(Exprs& visible, Typed value, int depth) {
    if (draft_.entropy.one_in(2) && draft_.use(Feature::lets)) {
      return under(visible, model_.local(value.type, value.term), depth);
    }
    return draft_.terms.app(under(visible, model_.local(value.type), depth), value.term);
  }

  Draft& draft_;
  Model& model_;
  Expr type_;
  Expr function_type_;
  Expr join_;
  Expr wrap_;
  Exprs elements_;
  Exprs functions_;
};

// A function is applied so many times, by recursion on a numeral.
void pose_iteration(Draft& draft, std::size_t rounds) {
  Model& model = draft.model;
  TermStore& terms = draft.terms;
  const Expr nat = model.constant("Nat");
  const std::size_t stated = draft.strike(Fault::different_subterm) ? rounds + 1 : rounds;
  const Expr successor = model.constant("Nat.succ");
  // Only under this one do all the rounds fall into one head reduction.
  const Expr identity = terms.app(model.constant("id", {draft.one()}), nat);
  const Expr step = draft.entropy.pick(
      {successor, draft.hypothesis(model.arrow(nat, nat)), identity, identity, identity});
  const auto repeated = [&](Expr times, Expr start) {
    return eliminated(draft, times, nat, [&](std::size_t minor, Expr) {
      return minor == 0 ? start : model.lam(model.local(nat), step);
    });
  };
  const std::size_t first = draft.entropy.below(stated + 1);
  Pair pair{repeated(terms.nat(rounds), terms.nat(0)), terms.nat(stated), nat};
  if (step != successor || draft.entropy.one_in(2)) {
    pair.right = repeated(terms.nat(first), repeated(terms.nat(stated - first), terms.nat(0)));
  }
  // Under one head, which may or may not need its argument.
  for (std::size_t layers = draft.entropy.below(3); layers > 0; --layers) {
    const Expr variable = model.local(nat);
    const Expr body = draft.entropy.pick({variable, terms.app(step, variable), terms.nat(0)});
    const Expr head = draft.define({model.lam(variable, body), model.arrow(nat, nat)});
    pair = {terms.app(head, pair.left), terms.app(head, pair.right), nat};
  }
  draft.need(Feature::recursors);
  pose_intact(draft, pair);
}

}  // namespace

void binder_maze(Draft& draft) {
  Maze maze(draft);
  const Expr term = maze.element(static_cast<int>(draft.entropy.between(2, 5)));
  const Expr reduct = draft.entropy.one_in(3) ? term : normalised(draft, term, 8);
  pose_or_miss(draft, {term, reduct, maze.type()});
}

void iteration(Draft& draft) {
  pose_iteration(draft, draft.entropy.between(2, 24));
}

// As a tree it has billions of nodes, so a checker that loses the sharing does not end.
void shared_tower(Draft& draft) {
  Model& model = draft.model;
  const Expr type = some_data_type(draft, -1);
  const Expr join = draft.hypothesis(model.arrow(type, model.arrow(type, type)));
  const Expr ground = draft.hypothesis(type);
  Pair pair{ground, converted_at_root(draft, ground), type};
  for (std::size_t floors = draft.entropy.between(34, 40); floors > 0; --floors) {
    pair.left = draft.terms.app(join, {pair.left, pair.left});
    pair.right = draft.terms.app(join, {pair.right, pair.right});
  }
  draft.need(Feature::resource_limits);
  draft.conclude(by_reflexivity(draft, pair));
}

// A checker changes its strategy, and frees memory, only when work piles up.
void long_iteration(Draft& draft) {
  draft.need(Feature::resource_limits);
  std::size_t most = 1024;
  while (most < 8192 && draft.entropy.one_in(4)) most *= 2;
  pose_iteration(draft, draft.entropy.between(most / 8, most));
}

}  // namespace leantwin::fuzz::gen
