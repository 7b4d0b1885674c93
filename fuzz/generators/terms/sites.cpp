#include "fuzz/generators/terms/changes.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz::gen {
namespace {

using Change = std::function<Expr(Expr)>;

// Later arguments are preferred: the first are mostly types, which the others must match.
Expr changed_in_application(Draft& draft, Expr term, const Change& change) {
  if (draft.entropy.percent(45)) {
    const Expr arg = changed_inside(draft, term.arg(), change);
    return arg ? draft.terms.app(term.fn(), arg) : arg;
  }
  const bool skip = term.fn().is(ExprKind::app) && draft.entropy.percent(90);
  const Expr fn = skip ? deep([&] { return changed_in_application(draft, term.fn(), change); })
                       : changed_inside(draft, term.fn(), change);
  return fn ? draft.terms.app(fn, term.arg()) : fn;
}

Expr changed_in_binder(Draft& draft, Expr term, const Change& change) {
  const bool is_let = term.is(ExprKind::let);
  Expr domain = term.domain();
  Expr value = is_let ? term.let_value() : term;
  Expr body = term.body();
  if (draft.entropy.one_in(term.is(ExprKind::pi) ? 3 : 5)) {
    domain = changed_inside(draft, domain, change);
  } else if (is_let && draft.entropy.one_in(2)) {
    value = changed_inside(draft, value, change);
  } else {
    Scope scope(draft);
    // A variable of a `have` is opaque to its body.
    const Expr variable = scope.add(is_let && term.let_nondep() ? draft.model.local(domain)
                                                                : draft.model.bound_by(term));
    body = changed_inside(draft, draft.model.body_at(term, variable), change);
    if (body) body = abstract(draft.terms, body, std::span(&variable, 1));
  }
  if (!domain || !value || !body) return {};
  if (is_let) return draft.terms.let(term.name(), domain, value, body, term.let_nondep());
  return draft.terms.binder(term.kind(), term.name(), domain, body, term.binder_info());
}

Expr changed_below(Draft& draft, Expr term, const Change& change) {
  switch (term.kind()) {
    case ExprKind::app:
      return changed_in_application(draft, term, change);
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      return changed_in_binder(draft, term, change);
    case ExprKind::mdata:
      return changed_inside(draft, term.subject(), change);
    case ExprKind::proj: {
      const Expr subject = changed_inside(draft, term.subject(), change);
      return subject ? draft.terms.proj(term.name(), term.index(), subject) : subject;
    }
    default:
      return {};
  }
}

}  // namespace

Expr changed_inside(Draft& draft, Expr term, const Change& change) {
  const bool is_telescope = term.is(ExprKind::lam) || term.is(ExprKind::pi);
  if (draft.entropy.percent(is_telescope ? 88 : 70)) {
    if (const Expr result = deep([&] { return changed_below(draft, term, change); })) return result;
  }
  return change(term);
}

}  // namespace leantwin::fuzz::gen
