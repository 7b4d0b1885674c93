#include "fuzz/reduce/trick.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "fuzz/reduce/passes/typing.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz {
namespace {

Expr under_binders(Expr term, ExprKind kind) {
  while (term.is(kind)) term = term.body();
  return term;
}

template <class Visit>
void for_each_type(std::span<const Declaration> declarations, Visit visit) {
  for (const Declaration& declaration : declarations) {
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr) continue;
    for (const InductiveType& type : block->types) visit(*block, type);
  }
}

// A kernel unfolds a proof only to find its constructor for a recursor that gives data.
class ProofUses {
 public:
  ProofUses(TermStore& terms, std::span<const Declaration> start,
            std::span<const Declaration> prelude)
      : typing_(terms, prelude) {
    typing_.enter(start, start.size() - 1);
    for (const auto part : {prelude, start}) {
      for_each_type(part, [&](const InductiveBlock& block, const InductiveType& type) {
        if (type.constructors.size() != 1) inert_.insert(type.signature.name);
        if (type.constructors.size() != 1 || block.constructors.size() != 1) return;
        std::uint32_t binders = 0;
        Expr rest = block.constructors[0].signature.type;
        for (; rest.is(ExprKind::pi); rest = rest.body()) ++binders;
        if (binders == type.num_params)
          fieldless_.emplace(type.signature.name, type.constructors[0]);
      });
    }
  }

  bool may_unfold(const Definition& theorem) {
    Expr conclusion = under_binders(theorem.signature.type, ExprKind::pi);
    std::vector<Expr> binders;
    for (Expr rest = theorem.signature.type; rest != conclusion; rest = rest.body()) {
      binders.push_back(rest);
    }
    if (const Expr reduced = typing_.reduced(conclusion, binders)) conclusion = reduced;
    const Expr head = head_of(under_binders(conclusion, ExprKind::pi));
    if (!head.is(ExprKind::constant)) return true;
    // Such a proof computes by its type, as `Eq` does, unless it is plainly the constructor.
    if (const auto found = fieldless_.find(head.name()); found != fieldless_.end()) {
      const Expr proof = head_of(under_binders(theorem.value, ExprKind::lam));
      return proof.is(ExprKind::constant) && proof.name() == found->second;
    }
    return !inert_.contains(head.name());
  }

 private:
  Typing typing_;
  std::unordered_set<Name> inert_;
  std::unordered_map<Name, Name> fieldless_;  // each with its constructor
};

}  // namespace

bool computes_on_proofs(TermStore& terms, std::span<const Declaration> declarations) {
  std::unordered_map<Name, std::size_t> large_arity;  // of the recursors of propositions
  for_each_type(declarations, [&](const InductiveBlock& /*block*/, const InductiveType& type) {
    const Expr sort = under_binders(type.signature.type, ExprKind::pi);
    if (!sort.is(ExprKind::sort) || sort.level() != Level() || type.constructors.empty()) return;
    large_arity[terms.name(type.signature.name, "rec")] = type.signature.level_params.size() + 1;
  });
  std::vector<Expr> roots;
  for (Declaration declaration : declarations) {
    if (auto* block = std::get_if<InductiveBlock>(&declaration)) block->recursors.reset();
    std::ranges::copy(stated_terms(declaration), std::back_inserter(roots));
  }
  bool found = false;
  for_each_node(roots, [&](Expr term) {
    if (!term.is(ExprKind::constant) || term.levels().empty()) return !found;
    const auto recursor = large_arity.find(term.name());
    const bool is_at_zero = term.levels()[0] == Level();
    found |=
        recursor != large_arity.end() && recursor->second == term.levels().size() && !is_at_zero;
    found |= term.name().is("Quot.lift") && is_at_zero;
    return false;
  });
  return found;
}

std::vector<Declaration> with_trick_kept(TermStore& terms, const std::vector<Declaration>& start,
                                         std::span<const Declaration> prelude,
                                         const Predicate& holds) {
  ProofUses uses(terms, start, prelude);
  for (const bool theorems_too : {true, false}) {
    std::vector<Declaration> lighter = start;
    for (Declaration& declaration : std::span(lighter).first(lighter.size() - 1)) {
      const auto* definition = std::get_if<Definition>(&declaration);
      if (definition == nullptr || !is_safe(declaration)) continue;
      const bool is_theorem = definition->kind == DefinitionKind::theorem;
      if (definition->kind == DefinitionKind::opaque ||
          (theorems_too && is_theorem && !uses.may_unfold(*definition))) {
        declaration = axiom_for(definition->signature);
      }
    }
    lighter = without_derived(terms, needed_by_last(terms, lighter), prelude);
    if (holds(lighter)) return lighter;
  }
  return start;
}

}  // namespace leantwin::fuzz
