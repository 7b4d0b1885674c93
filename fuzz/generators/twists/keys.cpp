#include "fuzz/generators/twists/keys.h"

#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/sketch.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/generators/twists/history.h"

namespace leantwin::fuzz::gen {
namespace {

using Questions = std::vector<Pair>;

Pair between_links(const Chain& chain, std::size_t left, std::size_t right) {
  return {chain.links.at(left), chain.links.at(right), chain.type};
}

// Two tuples, whose comparison asks each question in turn.
Pair in_a_row(Draft& draft, const Questions& questions) {
  Pair row = questions.back();
  for (auto next = questions.rbegin() + 1; next != questions.rend(); ++next) {
    row.left = paired(draft, {next->left, next->type}, {row.left, row.type});
    row.right = paired(draft, {next->right, next->type}, {row.right, row.type});
    row.type = draft.model.infer(row.left);
  }
  return row;
}

// K must compare neighbours for the variable's equation, or the ends once their neighbours have
// been compared. The other equation has a middle link exchanged for an end.
Keys equation_keys(Draft& draft, const Chain& chain) {
  Entropy& entropy = draft.entropy;
  const auto near = entropy.pick<std::size_t>({0, 2});
  const std::size_t far = 2 - near;
  Questions questions{between_links(chain, near, 1)};
  if (entropy.one_in(3) && draft.use(Feature::history)) {
    questions.insert(questions.end(),
                     {between_links(chain, 1, far), between_links(chain, near, far)});
  }
  const Pair middle = in_a_row(draft, Questions(questions.size(), between_links(chain, 1, 1)));
  const bool mirrored = entropy.one_in(2);
  const auto sides = [&] {
    const Pair row = in_a_row(draft, questions);
    return mirrored ? Pair{row.right, row.left, row.type} : row;
  };
  const Expr variable = draft.model.local(by_reflexivity(draft, sides()).type);
  questions.front() = between_links(chain, near, far);
  const Pair ends = sides();
  const Expr same = by_reflexivity(draft, middle).term;
  const Expr proof =
      draft.terms.app(draft.model.constant("Eq.trans", {draft.model.level_of(middle.type)}),
                      {middle.type, ends.left, middle.left, ends.right, same, same});
  const DefinitionKind kind = entropy.one_in(8) ? DefinitionKind::theorem : DefinitionKind::opaque;
  return {variable, draft.define({proof, by_reflexivity(draft, ends).type}, kind)};
}

// Each side is the argument that a call on `number` ignores. The calls are compared with their
// result, and then with each other.
Questions on_the_way(Draft& draft, Pair question, Expr number) {
  Model& model = draft.model;
  const Expr nat = model.constant("Nat");
  const Expr zero = draft.terms.nat(0);
  const Expr forget = defined_with(
      draft, {model.lam(model.local(question.type), zero), model.arrow(question.type, nat)},
      {Hints::Kind::regular, 1});
  const auto function_of = [&](Expr side) {
    const Expr value = model.lam(model.local(nat), draft.terms.app(forget, side));
    return defined_with(draft, {value, model.arrow(nat, nat)}, {Hints::Kind::abbrev});
  };
  const Expr first = function_of(question.left);
  const Expr second = function_of(question.right);
  give_colliding_names(draft, first.name(), second.name(),
                       draft.entropy.pick(draft.collisions.of_calls));
  const Expr left = applied_twice(draft.terms, first, number);
  const Expr right = applied_twice(draft.terms, second, number);
  return {{left, zero, nat}, {zero, right, nat}, {left, right, nat}};
}

}  // namespace

Keys equal_keys(Draft& draft, const Chain& chain) {
  const Elsewhere monomorphic(draft, {});
  return draft.entropy.one_in(5) ? Keys{chain.proof, chain.hidden} : equation_keys(draft, chain);
}

Keys remembering_key(Draft& draft, const Chain& chain) {
  Model& model = draft.model;
  const Elsewhere monomorphic(draft, {});
  draft.need(Feature::history);
  const Expr number = model.local(model.constant("Nat"));
  const std::size_t hidden = draft.entropy.below(2);
  Questions questions = on_the_way(draft, between_links(chain, hidden, hidden + 1), number);
  questions.insert(draft.entropy.one_in(2) ? questions.begin() : questions.end(),
                   between_links(chain, 1 - hidden, 2 - hidden));
  // A kernel may look at what it remembers both before and after it reduces.
  Pair ends = between_links(chain, 0, 2);
  ends.right = dropping(draft, draft.terms.nat(0), ends.right);
  questions.push_back(ends);
  return {model.local(model.pi(number, by_reflexivity(draft, in_a_row(draft, questions)).type))};
}

}  // namespace leantwin::fuzz::gen
