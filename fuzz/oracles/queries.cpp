#include "fuzz/oracles/reruns.h"

#include <utility>

#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

struct OpenTerm {
  LocalContext context;
  Expr body;
};

// With its leading binders as a local context.
OpenTerm opened_value(TermStore& terms, const Definition& definition) {
  OpenTerm open{{.level_params = definition.signature.level_params}, definition.value};
  for (Expr& term = open.body; term.is(ExprKind::lam) || term.is(ExprKind::let);) {
    const Name name = terms.numbered(terms.name("_query"), open.context.entries.size());
    open.context.entries.push_back(
        {name, term.domain(), term.is(ExprKind::let) ? term.let_value() : Expr()});
    term = instantiate(terms, term.body(), std::vector{terms.fvar(name)});
  }
  return open;
}

template <class Query>
Verdict verdict_of_query(Query query) {
  try {
    return query();
  } catch (const kernel::QueryError& error) {
    return error.verdict();
  }
}

Verdict verdict_on_inference(kernel::Kernel& kernel, const OpenTerm& open) {
  return verdict_of_query([&] {
    kernel.infer(open.body, open.context);
    return Verdict{};
  });
}

// Their answers mean nothing there, but they must end, and not crash (B09).
void ask_about_ill_typed(kernel::Kernel& kernel, const OpenTerm& open, Expr other) {
  using Query = Expr (kernel::Kernel::*)(Expr, const LocalContext&);
  for (const Query query : {&kernel::Kernel::whnf, &kernel::Kernel::infer_unchecked}) {
    verdict_of_query([&] {
      kernel.is_def_eq((kernel.*query)(open.body, open.context), other, open.context);
      return Verdict{};
    });
  }
}

// The spec derives each answer about a well-typed term.
Verdict verdict_on_answers(Comparer& comparer, const OpenTerm& open) {
  kernel::Kernel& kernel = comparer.kernel();
  const auto& [context, term] = open;
  const Expr normal = kernel.whnf(term, context);
  const std::pair<Claim::Kind, Expr> claims[] = {
      {Claim::Kind::infer, kernel.infer(term, context)},
      {Claim::Kind::infer, kernel.infer_unchecked(term, context)},
      {Claim::Kind::whnf_core, kernel.whnf_core(term, context)},
      {Claim::Kind::whnf, normal}};
  for (const auto& [kind, answer] : claims) {
    Verdict verdict = comparer.spec().verify({kind, context, term, answer});
    if (!verdict.accepted()) return verdict;
  }
  if (kernel.is_def_eq(term, normal, context)) return {};
  return {Reason::value_mismatch, "a term differs from its own head normal form"};
}

}  // namespace

Verdict typing_by_queries(TermStore& terms, Comparer& comparer, const Definition& definition) {
  kernel::Kernel& kernel = comparer.kernel();
  const LocalContext levels{.level_params = definition.signature.level_params};
  const OpenTerm open = opened_value(terms, definition);
  // An ill-typed value must be refused with its binders opened too.
  if (verdict_on_inference(kernel, {levels, definition.value}).outcome() == Outcome::reject) {
    ask_about_ill_typed(kernel, open, definition.signature.type);
    ask_about_ill_typed(kernel, open, Expr());
    return verdict_on_inference(kernel, open);
  }
  return verdict_of_query([&]() -> Verdict {
    const Expr stated = definition.signature.type;
    if (!kernel.whnf(kernel.infer(stated, levels), levels).is(ExprKind::sort)) {
      return {Reason::not_a_type, "the stated type is none"};
    }
    if (!kernel.is_def_eq(kernel.infer(definition.value, levels), stated, levels)) {
      return {Reason::value_mismatch, "the value does not have the stated type"};
    }
    return verdict_on_answers(comparer, open);
  });
}

}  // namespace leantwin::fuzz
