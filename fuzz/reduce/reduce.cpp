#include "fuzz/reduce/reduce.h"

#include "fuzz/reduce/passes/passes.h"
#include "fuzz/support/records.h"
#include "kernel/io/twin/heights.h"

namespace leantwin::fuzz {
namespace {

// From the last declaration: what it stops using is dropped whole, and need not be shrunk.
void shrink_all_terms(Reduction& reduction, Typing* typing) {
  for (std::size_t done = 0; done < reduction.best().size() && !reduction.exhausted(); ++done) {
    const std::size_t before = reduction.successes();
    shrink_terms(reduction, reduction.best().size() - 1 - done, typing);
    if (reduction.successes() == before) continue;
    drop_declarations(reduction);
    if (done == 0) make_axioms(reduction);
  }
}

// Heights that no longer fit the values would each be written out.
Declarations with_usual_hints(Declarations declarations, std::span<const Declaration> prelude) {
  io::twin::Heights heights;
  for (const Declaration& declaration : prelude) heights.add(declaration);
  for (Declaration& declaration : declarations) {
    auto* definition = std::get_if<Definition>(&declaration);
    if (definition != nullptr && definition->kind == DefinitionKind::definition) {
      definition->hints = heights.hints_for(definition->value);
    }
    heights.add(declaration);
  }
  return declarations;
}

}  // namespace

std::vector<Declaration> reduce(TermStore& terms, std::vector<Declaration> declarations,
                                const Predicate& holds, const ReduceOptions& options) {
  if (declarations.empty()) return declarations;
  Reduction reduction(terms, std::move(declarations), holds, options);
  drop_declarations(reduction);
  std::optional<Typing> typing;
  if (options.use_kernel) {
    reduction.attempt(without_derived(terms, reduction.best(), options.prelude));
    typing.emplace(terms, options.prelude);
  }
  std::size_t before = 0;
  do {
    before = reduction.successes();
    make_axioms(reduction);
    drop_stated_records(reduction);
    drop_constructors(reduction);
    drop_declarations(reduction);
    shrink_all_terms(reduction, typing ? &*typing : nullptr);
    drop_binders(reduction);
    drop_level_params(reduction);
    substitute_constants(reduction);
  } while (reduction.successes() != before && !reduction.exhausted());
  const Declarations plain = with_usual_hints(reduction.best(), options.prelude);
  return plain != reduction.best() && holds(plain) ? plain : reduction.best();
}

}  // namespace leantwin::fuzz
