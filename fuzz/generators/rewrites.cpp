#include <algorithm>
#include <array>
#include <functional>
#include <string>

#include "fuzz/generators/generator.h"
#include "fuzz/generators/syntax/spellings.h"
#include "fuzz/support/records.h"
#include "kernel/term/flat_map.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace gen {
namespace {

// How many shared nodes may be copied, so that a DAG does not become a huge tree.
constexpr std::size_t kMostCopies = 200;

// Rebuilds terms from the leaves up, passing each node through a change.
class Rebuilder {
 public:
  Rebuilder(TermStore& terms, std::size_t copies, std::function<Expr(Expr)> change)
      : terms_(terms), copies_(copies), change_(std::move(change)) {}

  Expr operator()(Expr term) {
    const WordPair key{word_of(term.node())};
    if (const Expr* known = done_.find(key)) {
      if (copies_ == 0) return *known;
      --copies_;
    }
    const Expr result = change_(deep([&] {
      return map_children(terms_, term, [&](Expr child, std::uint32_t) { return (*this)(child); });
    }));
    done_.insert(key, result);
    return result;
  }

 private:
  TermStore& terms_;
  std::size_t copies_;
  std::function<Expr(Expr)> change_;
  FlatMap<Expr> done_;
};

Expr with_other_binder_name(TermStore& terms, Entropy& entropy, Expr node) {
  if (!node.is(ExprKind::lam) && !node.is(ExprKind::pi) && !node.is(ExprKind::let)) return node;
  const Name name = entropy.pick({Name(), terms.name("x"), terms.name("u"), terms.name("Nat")});
  if (node.is(ExprKind::let))
    return terms.let(name, node.domain(), node.let_value(), node.body(), node.let_nondep());
  return terms.binder(node.kind(), name, node.domain(), node.body(),
                      static_cast<BinderInfo>(entropy.below(4)));
}

Expr leaf_copy(TermStore& terms, Expr node) {
  if (node.is(ExprKind::bvar)) return terms.bvar(node.index());
  if (node.is(ExprKind::sort)) return terms.sort(node.level());
  return node.is(ExprKind::constant) ? terms.constant(node.name(), node.levels()) : node;
}

Expr with_levels_respelled(TermStore& terms, Entropy& entropy, Expr node) {
  if (node.is(ExprKind::sort)) return terms.sort(respelled(terms, entropy, node.level()));
  if (!node.is(ExprKind::constant)) return node;
  std::vector<Level> levels(node.levels().begin(), node.levels().end());
  for (Level& level : levels) level = respelled(terms, entropy, level);
  return terms.constant(node.name(), terms.levels(levels));
}

Expr rewritten_node(TermStore& terms, Entropy& entropy, Rewrite rewrite, Expr node) {
  if (rewrite == Rewrite::binders) return with_other_binder_name(terms, entropy, node);
  if (rewrite == Rewrite::sharing) return leaf_copy(terms, node);
  if (!entropy.one_in(4)) return node;
  return rewrite == Rewrite::metadata ? terms.mdata(node)
                                      : with_levels_respelled(terms, entropy, node);
}

// A permutation of names: those that were undeclared or repeated stay so.
void rename_level_params(TermStore& terms, Declaration& declaration) {
  const std::array names{terms.name("u"), terms.name("v"), terms.name("u_1")};
  const std::array others{names[1], names[2], names[0]};
  for (Signature* signature : signatures_of(declaration)) {
    for (Name& param : signature->level_params) {
      const auto* found = std::find(names.begin(), names.end(), param);
      if (found != names.end()) param = others[static_cast<std::size_t>(found - names.begin())];
    }
  }
  for (Expr* slot : term_slots(declaration)) {
    *slot = instantiate_levels(terms, *slot, names, terms.params(others).span());
  }
}

void ascribe(TermStore& terms, Entropy& entropy, Definition& definition) {
  if (!definition.value) return;
  const Name name = terms.name("x");
  const Expr type = definition.signature.type;
  definition.value = entropy.one_in(2)
                         ? terms.let(name, type, definition.value, terms.bvar(0))
                         : terms.app(terms.lam(name, type, terms.bvar(0)), definition.value);
}

Hints some_hints(Entropy& entropy) {
  const auto kind = static_cast<Hints::Kind>(entropy.below(3));
  return {kind, kind == Hints::Kind::regular ? entropy.pick({0U, 1U, 2U, UINT32_MAX}) : 0};
}

}  // namespace
}  // namespace gen

std::vector<Declaration> rewritten(TermStore& terms, std::span<const Declaration> declarations,
                                   Rewrite rewrite, Entropy& entropy) {
  std::vector<Declaration> result(declarations.begin(), declarations.end());
  gen::Rebuilder rebuild(terms, rewrite == Rewrite::sharing ? gen::kMostCopies : 0, [&](Expr node) {
    return gen::rewritten_node(terms, entropy, rewrite, node);
  });
  // Blocks and quotient records are in part read by their syntax.
  const bool keeps_syntax = rewrite < Rewrite::metadata;
  for (Declaration& declaration : result) {
    auto* definition = std::get_if<Definition>(&declaration);
    if (rewrite == Rewrite::level_params) {
      gen::rename_level_params(terms, declaration);
    } else if (definition != nullptr && rewrite == Rewrite::hints) {
      definition->hints = gen::some_hints(entropy);
    } else if (definition != nullptr && rewrite == Rewrite::ascription) {
      gen::ascribe(terms, entropy, *definition);
    } else if (definition != nullptr || keeps_syntax) {
      for (Expr* slot : term_slots(declaration)) *slot = rebuild(*slot);
    }
  }
  return result;
}

}  // namespace leantwin::fuzz
