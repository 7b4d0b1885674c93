#include <unordered_map>
#include <utility>

#include "fuzz/reduce/passes/passes.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz {
namespace {

void keep_what_the_last_needs(Reduction& reduction) {
  reduction.attempt(needed_by_last(reduction.terms(), reduction.best()));
}

// Those that no later declaration uses.
Declarations unused_declarations(TermStore& terms, const Declarations& declarations) {
  const DependencyIndex index(terms, declarations);
  std::vector<bool> used(declarations.size());
  Declarations unused;
  for (std::size_t position = declarations.size(); position-- > 0;) {
    if (!used[position]) unused.push_back(declarations[position]);
    for (const Name name : dependencies(terms, declarations[position])) {
      for (const std::size_t needed : index.declaring(name)) used[needed] = true;
    }
  }
  return {unused.rbegin(), unused.rend()};
}

// `all` with `stand_ins(declaration)` in place of each of `chosen`.
Declarations with_replaced(const Declarations& all, std::span<const Declaration> chosen,
                           const std::function<Declarations(Declaration)>& stand_ins) {
  std::unordered_multimap<Name, const Declaration*> pending;
  for (const Declaration& declaration : chosen) pending.emplace(name_of(declaration), &declaration);
  Declarations result;
  for (const Declaration& declaration : all) {
    const auto [first, last] = pending.equal_range(name_of(declaration));
    const auto match =
        std::find_if(first, last, [&](const auto& entry) { return *entry.second == declaration; });
    if (match == last) {
      result.push_back(declaration);
      continue;
    }
    pending.erase(match);
    for (Declaration& stand_in : stand_ins(declaration)) result.push_back(std::move(stand_in));
  }
  return result;
}

void attempt_replacing(Reduction& reduction, const Declarations& chosen,
                       const std::function<Declarations(Declaration)>& stand_ins) {
  reduction.attempt_in_groups(std::span(chosen), [&](std::span<const Declaration> group) {
    return with_replaced(reduction.best(), group, stand_ins);
  });
}

Declarations nothing_for(const Declaration&) {
  return {};
}

Declarations axioms_for(Declaration declaration) {
  if (auto* block = std::get_if<InductiveBlock>(&declaration)) block->recursors.reset();
  Declarations axioms;
  for (const Signature* signature : signatures_of(declaration)) {
    axioms.emplace_back(axiom_for(*signature));
  }
  return axioms;
}

// Each way to leave out one of the fields or records that a block need not state.
std::vector<InductiveBlock> with_one_record_less(const InductiveBlock& block) {
  std::vector<InductiveBlock> variants{bare(block), block};
  variants.back().recursors.reset();
  variants.push_back(bare(block));
  variants.back().recursors = block.recursors;
  for (std::size_t i = 0; block.recursors && i < block.recursors->size(); ++i) {
    auto& recursors = *variants.emplace_back(block).recursors;
    recursors.erase(recursors.begin() + std::ptrdiff_t(i));
    for (std::size_t rule = 0; rule < (*block.recursors)[i].rules.size(); ++rule) {
      auto& rules = (*variants.emplace_back(block).recursors)[i].rules;
      rules.erase(rules.begin() + std::ptrdiff_t(rule));
    }
  }
  for (InductiveType& type : variants.emplace_back(block).types) type.features = {};
  return variants;
}

// What could stand for the constant that `definition` declares, with its own level parameters.
std::vector<Expr> stand_ins_for(TermStore& terms, const Definition& definition,
                                Declarations earlier) {
  const Signature& own = definition.signature;
  std::vector<Expr> stand_ins;
  if (definition.value) stand_ins.push_back(definition.value);
  if (own.type.is(ExprKind::sort)) stand_ins.push_back(terms.sort({}));
  for (Declaration& declaration : earlier) {
    for (const Signature* other : signatures_of(declaration)) {
      if (other->level_params == own.level_params && alpha_equal(other->type, own.type)) {
        stand_ins.push_back(terms.constant(other->name, terms.params(own.level_params)));
      }
    }
  }
  return stand_ins;
}

void substitute_constant(Reduction& reduction, std::size_t position) {
  TermStore& terms = reduction.terms();
  const Declarations before = reduction.best();
  const auto* definition = std::get_if<Definition>(&before[position]);
  if (definition == nullptr) return;
  const Signature& signature = definition->signature;
  const auto here = before.begin() + std::ptrdiff_t(position);
  for (const Expr stand_in : stand_ins_for(terms, *definition, {before.begin(), here})) {
    Declarations candidate = before;
    candidate.erase(candidate.begin() + std::ptrdiff_t(position));
    rewrite_uses(terms, std::span(candidate).subspan(position), signature.name, [&](Spine use) {
      if (use.head.levels().size() != signature.level_params.size()) {
        return terms.app(use.head, use.args);
      }
      return beta_applied(
          terms,
          instantiate_levels(terms, stand_in, signature.level_params, use.head.levels().span()),
          use.args);
    });
    if (reduction.attempt(std::move(candidate))) return;
  }
}

}  // namespace

void drop_declarations(Reduction& reduction) {
  // As a rule the last is the culprit, and this is all that there is to do.
  keep_what_the_last_needs(reduction);
  for (std::size_t before = 0;
       std::exchange(before, reduction.best().size()) != reduction.best().size();) {
    attempt_replacing(reduction, unused_declarations(reduction.terms(), reduction.best()),
                      nothing_for);
    if (before != reduction.best().size()) keep_what_the_last_needs(reduction);
  }
}

void make_axioms(Reduction& reduction) {
  Declarations theorems;
  for (const Declaration& declaration : reduction.best()) {
    const auto* definition = std::get_if<Definition>(&declaration);
    if (definition && definition->kind == DefinitionKind::theorem) theorems.push_back(declaration);
  }
  if (!theorems.empty() && theorems.back() == reduction.best().back()) theorems.pop_back();
  attempt_replacing(reduction, theorems, axioms_for);
  drop_declarations(reduction);

  // From the last, since each success may free all that was below it.
  const Declarations snapshot = reduction.best();
  for (auto it = snapshot.rbegin(); it != snapshot.rend() && !reduction.exhausted(); ++it) {
    if (reduction.attempt(with_replaced(reduction.best(), {&*it, 1}, axioms_for))) {
      keep_what_the_last_needs(reduction);
    }
  }
  drop_declarations(reduction);
}

void drop_stated_records(Reduction& reduction) {
  for (std::size_t position = 0; position < reduction.best().size(); ++position) {
    Declarations variants;
    if (const auto* block = std::get_if<InductiveBlock>(&reduction.best()[position])) {
      for (InductiveBlock& variant : with_one_record_less(*block)) {
        variants.emplace_back(std::move(variant));
      }
    } else if (const auto* definition = std::get_if<Definition>(&reduction.best()[position])) {
      std::get<Definition>(variants.emplace_back(*definition)).all.reset();
    }
    for (const Declaration& variant : variants) {
      Declarations candidate = reduction.best();
      candidate[position] = variant;
      if (reduction.attempt(std::move(candidate))) break;
    }
  }
}

void substitute_constants(Reduction& reduction) {
  for (std::size_t position = reduction.best().size() - 1;
       position-- > 0 && !reduction.exhausted();) {
    substitute_constant(reduction, position);
  }
}

}  // namespace leantwin::fuzz
