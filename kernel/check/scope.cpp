#include "kernel/check/scope.h"

#include "kernel/check/failure.h"
#include "kernel/check/quote.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {

Scope::Scope(Machine& machine, std::span<const Name> level_params)
    : machine_(machine),
      terms_(machine.environment().terms()),
      level_params_(level_params),
      substitution_(machine.evaluator().identity(terms_.params(level_params))) {}

Expr Scope::variable(Name name, Expr type, BinderInfo info) {
  variables_.push_back({terms_.fvar(terms_.numbered(name, variables_.size())), type, info});
  return variables_.back().fvar;
}

Expr Scope::declare(Name name, Expr type, BinderInfo info) {
  const Expr fvar = variable(name, type, info);
  machine_.evaluator().declare_free(fvar, eval(type), Value::none);
  variables_.back().is_declared = true;
  return fvar;
}

Expr Scope::declare_alias(Name name, Expr type, Expr meaning) {
  const Expr fvar = declare(name, type);
  variables_.back().meaning = meaning;
  return fvar;
}

void Scope::declare(const LocalEntry& entry) {
  const Value type = eval(entry.type);
  machine_.sort_of<Mode::check>(type);
  const Value value = entry.value ? eval(entry.value) : Value::none;
  if (entry.value && !machine_.equal(type, machine_.infer<Mode::check>(value))) {
    fail(Reason::let_mismatch, "the value of {} has the wrong type", entry.name,
         {{"value", value}, {"expected", type}});
  }
  machine_.evaluator().declare_free(terms_.fvar(entry.name), type, value);
}

void Scope::refresh() {
  machine_.reset();
  substitution_ = machine_.evaluator().identity(terms_.params(level_params_));
  for (const Variable& entry : variables_) {
    if (!entry.is_declared) continue;
    machine_.evaluator().declare_free(entry.fvar, eval(entry.type), Value::none);
  }
}

Expr Scope::quote(Value value) {
  return Quoter(machine_, level_params_, Quoter::Lets::expand).term(value);
}

Level Scope::quote_level(Value level) {
  return Quoter(machine_, level_params_, Quoter::Lets::expand).level(level);
}

Expr Scope::whnf(Expr term) {
  if (term.is(ExprKind::pi) || term.is(ExprKind::sort)) return term;
  const Value value = eval(term);
  const Value normal = machine_.whnf(value);
  return normal == value && !head_of(term).is(ExprKind::mdata) ? term : quote(normal);
}

bool Scope::equal(Expr left, Expr right) {
  const Value value = eval(left);
  return machine_.equal(value, eval(right));
}

void Binders::push(std::span<const Expr> fvars) {
  for (const Expr fvar : fvars) {
    bound_.push_back({fvar, abstract(scope_[fvar].type)});
    const std::size_t number = Scope::number_of(fvar);
    if (position_.size() <= number) position_.resize(number + 1);
    position_[number] = static_cast<std::uint32_t>(bound_.size());
  }
}

void Binders::truncate(std::size_t size) {
  for (; bound_.size() > size; bound_.pop_back())
    position_[Scope::number_of(bound_.back().fvar)] = 0;
}

Expr Binders::abstract(Expr term) const {
  TermStore& terms = scope_.terms();
  return replace(terms, term, [&](Expr part, std::uint32_t binders) {
    if (!part.has_free_or_meta()) return part;
    if (!part.is(ExprKind::fvar)) return Expr();
    if (const Expr meaning = scope_[part].meaning) return lift(terms, abstract(meaning), binders);
    const std::size_t number = Scope::number_of(part);
    if (number >= position_.size() || position_[number] == 0) return part;
    return terms.bvar(static_cast<std::uint32_t>(bound_.size()) - position_[number] + binders);
  });
}

Expr Binders::wrap(ExprKind kind, Expr body) const {
  for (auto at = bound_.rbegin(); at != bound_.rend(); ++at) {
    body = scope_.terms().binder(kind, Scope::binder_name(at->fvar), at->domain, body,
                                 scope_[at->fvar].info);
  }
  return body;
}

Expr Binders::close(const Scope& scope, ExprKind kind, std::span<const Expr> fvars, Expr body) {
  if (fvars.empty()) return body;
  Binders binders(scope);
  binders.push(fvars);
  return binders.wrap(kind, binders.abstract(body));
}

}  // namespace leantwin::kernel
