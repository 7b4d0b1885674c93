#include "translate/expressions.h"

#include "kernel/term/numeral.h"
#include "kernel/term/traverse.h"
#include "translate/strings.h"

namespace leantwin::translate {

using spec::raw;
using spec::VExpr;

namespace {

// The first word of a key in Translator::known_. Above these, it is a scope with a term in it.
enum class Known : std::uint32_t { level_param, level, levels, term_anywhere, in_scope };

spec::Key key_for(Known kind, const void* node) {
  const auto address = reinterpret_cast<std::uintptr_t>(node);
  return {raw(kind), raw(address), raw(address >> 32U)};
}

}  // namespace

VExpr hidden(spec::Terms& terms, VExpr term, VExpr type, VExpr value) {
  return terms.app(terms.lam(type, terms.lift(term, 1)), value);
}

Translator::Translator(const Workspace& workspace, std::span<const Name> level_params,
                       Reading reading)
    : workspace_(workspace),
      terms_(workspace.theory.terms()),
      search_(workspace.theory.search()),
      reading_(reading) {
  for (std::uint32_t count = 0; const Name name : level_params) {
    const spec::Key key = key_for(Known::level_param, name.node());
    if (known_.find(key) != spec::Table::kAbsent) {
      throw Refusal{Reason::duplicate_level_param,
                    "the level parameter " + to_string(name) + " is declared twice"};
    }
    known_.insert(key, ++count);
  }
}

VExpr Translator::term(std::string_view role, Expr source) {
  return translate_part(base_, source, role);
}

std::pair<VExpr, spec::VLevel> Translator::type(std::string_view role, Expr source) {
  const VExpr result = checked_type(base_, source, role);
  return {result, terms_.level(search_.infer_sort(context(), result).type())};
}

void Translator::declare(const LocalEntry& local) {
  const VExpr type = checked_type(base_, local.type, "local type");
  const VExpr value = local.value ? checked_value(base_, local.value, type) : VExpr::none;
  base_ = enter(base_, type, value, local.name);
  if (workspace_.trail != nullptr && !local.value)
    workspace_.trail->variable_names[context().types()] = local.name;
}

// A term that reaches no let and needs no type is the same in every scope, and is translated once.
// When a failure is to be explained, each subterm is typed where it stands, so the smallest fails.
VExpr Translator::translate(Scope scope, Expr source) {
  const bool is_tracing = workspace_.trail != nullptr;
  const bool is_plain = !is_tracing && !source.has_free_or_meta() &&
                        source.loose_range() <= at(scope).plain_run &&
                        source.loose_range() < kSaturatedRange;
  const spec::Key anywhere = key_for(Known::term_anywhere, source.node());
  if (is_plain) {
    if (const std::uint32_t known = known_.find(anywhere)) return VExpr{known};
    if (source.is_closed()) scope = Scope::empty;
  }
  const spec::Key here{raw(Known::in_scope) + raw(scope), raw(workspace_.store.position(source))};
  if (const std::uint32_t known = known_.find(here)) {
    ++scope_uses_;
    return VExpr{known};
  }

  const spec::Budget::Frame frame(terms_.budget());
  terms_.budget().spend();
  terms_.budget().hold_entry();
  const std::uint64_t uses_before = scope_uses_;
  if (is_tracing) workspace_.trail->context = context(scope).types();
  const VExpr result = by_kind(scope, source);
  if (is_tracing) search_.infer(context(scope), result);
  if (is_plain && source.is_closed()) scope_uses_ = uses_before;
  known_.insert(is_plain && scope_uses_ == uses_before ? anywhere : here, raw(result));
  return result;
}

VExpr Translator::translate_part(Scope scope, Expr source, std::string_view role) {
  step_in(role, source);
  const VExpr result = translate(scope, source);
  step_out();
  return result;
}

VExpr Translator::by_kind(Scope scope, Expr source) {
  switch (source.kind()) {
    case ExprKind::bvar:
    case ExprKind::fvar:
      return variable(scope, source);
    case ExprKind::sort:
      return terms_.sort(level(source.level()));
    case ExprKind::constant:
      return terms_.constant(workspace_.symbols.of(source.name()), levels(source.levels()));
    case ExprKind::app:
      return application(scope, source);
    case ExprKind::lam:
    case ExprKind::pi:
      return binder(scope, source);
    case ExprKind::let:
      return let(scope, source);
    case ExprKind::nat:
      return terms_.numeral(nat_value(source));
    case ExprKind::string:
      return workspace_.strings.expand(source.text());
    case ExprKind::mdata:
      return translate(scope, source.subject());
    case ExprKind::proj: {
      const VExpr subject = translate_part(scope, source.subject(), "subject");
      return workspace_.theory.project(context(scope), subject,
                                       workspace_.symbols.of(source.name()), source.index());
    }
    default:
      throw Refusal{Reason::free_variable, "it has the metavariable " + to_string(source.name())};
  }
}

VExpr Translator::application(Scope scope, Expr source) {
  const VExpr function = source.fn().is(ExprKind::app)
                             ? translate(scope, source.fn())
                             : translate_part(scope, source.fn(), "function");
  if (workspace_.trail == nullptr) return terms_.app(function, translate(scope, source.arg()));
  step_in("argument " + std::to_string(spine_of(source).args.size()), source.arg());
  const VExpr result = terms_.app(function, translate(scope, source.arg()));
  search_.infer(context(scope), result);
  step_out();
  return result;
}

VExpr Translator::binder(Scope scope, Expr source) {
  const bool is_lambda = source.is(ExprKind::lam);
  Trail* trail = workspace_.trail;
  if (trail == nullptr) {
    const VExpr domain = translate(scope, source.domain());
    const VExpr body = translate(enter(scope, domain, VExpr::none), source.body());
    return is_lambda ? terms_.lam(domain, body) : terms_.forall(domain, body);
  }
  const VExpr domain = checked_type(scope, source.domain(), "type of " + to_string(source.name()));
  const Scope inner = enter(scope, domain, VExpr::none);
  trail->binders.push_back(source.name());
  trail->context = context(inner).types();
  trail->variable_names[trail->context] = source.name();
  const VExpr body = is_lambda ? translate_part(inner, source.body(), "body")
                               : checked_type(inner, source.body(), "body");
  trail->binders.pop_back();

  trail->context = context(scope).types();
  const VExpr result = is_lambda ? terms_.lam(domain, body) : terms_.forall(domain, body);
  trail->binder_names[result] = source.name();
  if (is_lambda)
    trail->binder_names.emplace(search_.infer(context(scope), result).type(), source.name());
  return result;
}

VExpr Translator::let(Scope scope, Expr source) {
  const VExpr type = checked_type(scope, source.domain(), "let type");
  const VExpr value = checked_value(scope, source.let_value(), type);
  if (workspace_.trail != nullptr) workspace_.trail->binders.push_back(source.name());
  const VExpr body = translate_part(enter(scope, type, value), source.body(), "body");
  if (workspace_.trail != nullptr) workspace_.trail->binders.pop_back();
  if (reading_ == Reading::by_syntax) return hidden(terms_, body, type, value);
  dropped_.insert(dropped_.end(), {type, value});
  return body;
}

VExpr Translator::checked_type(Scope scope, Expr source, std::string_view role) {
  step_in(role, source);
  const VExpr type = translate(scope, source);
  search_.used(search_.infer_sort(context(scope), type));
  step_out();
  return type;
}

VExpr Translator::checked_value(Scope scope, Expr source, VExpr type) {
  step_in("let value", source);
  const VExpr value = translate(scope, source);
  try {
    search_.used(search_.check(context(scope), value, type));
  } catch (spec::Failure& failure) {
    if (failure.kind == spec::FailureKind::value_mismatch)
      failure.kind = spec::FailureKind::let_mismatch;
    throw;
  }
  step_out();
  return value;
}

// An Expr index counts the lets too, and no free variable. A VExpr index counts the lambdas.
VExpr Translator::variable(Scope scope, Expr source) {
  const bool is_bound = source.is(ExprKind::bvar);
  std::uint32_t skip = is_bound ? source.index() : 0;
  if (is_bound && skip < at(scope).plain_run) return terms_.bvar(skip);
  for (Scope place = scope; place != Scope::empty; place = at(place).before) {
    terms_.budget().spend();
    const VLocalDecl& entry = at(place);
    const bool is_meant =
        is_bound ? !entry.free_name && skip-- == 0 : entry.free_name == source.name();
    if (!is_meant) continue;
    const std::uint32_t later = at(scope).depth - entry.depth;
    return entry.value == VExpr::none ? terms_.bvar(later) : terms_.lift(entry.value, later);
  }
  if (!is_bound)
    throw Refusal{Reason::free_variable, "it has the free variable " + to_string(source.name())};
  throw Refusal{Reason::loose_variable,
                "the index " + std::to_string(source.index()) + " has no binder",
                {{}, "t-bvar", "Γ ∋ x : α"}};
}

spec::VLevel Translator::level(Level source) {
  const spec::Key key = key_for(Known::level, source.node());
  if (const std::uint32_t known = known_.find(key)) return spec::VLevel{known};
  const spec::Budget::Frame frame(terms_.budget());
  spec::VLevel result = terms_.zero();
  if (source.kind() == LevelKind::succ) {
    result = terms_.succ(level(source.pred()));
  } else if (source.kind() == LevelKind::max || source.kind() == LevelKind::imax) {
    const spec::VLevel left = level(source.lhs());
    const spec::VLevel right = level(source.rhs());
    result = source.kind() == LevelKind::max ? terms_.max(left, right) : terms_.imax(left, right);
  } else if (source.kind() == LevelKind::mvar) {
    throw Refusal{Reason::free_variable, "it has the metavariable " + to_string(source.name())};
  } else if (source.kind() == LevelKind::param) {
    const std::uint32_t place = known_.find(key_for(Known::level_param, source.name().node()));
    if (place == spec::Table::kAbsent) {
      throw Refusal{Reason::undeclared_level,
                    "the level parameter " + to_string(source.name()) + " is not declared",
                    {{}, "t-sort", "n ⊢ ℓ ok"}};
    }
    result = terms_.param(place - 1);
  }
  known_.insert(key, raw(result));
  return result;
}

spec::VLevels Translator::levels(Levels source) {
  if (source.empty()) return spec::VLevels::empty;
  const spec::Key key = key_for(Known::levels, source.node());
  if (const std::uint32_t known = known_.find(key)) return spec::VLevels{known};
  std::vector<spec::VLevel> items;
  for (const Level item : source) items.push_back(level(item));
  const spec::VLevels result = terms_.levels(items);
  known_.insert(key, raw(result));
  return result;
}

// Scopes with no free name are shared, so that a DAG under equal binders stays a DAG.
Translator::Scope Translator::enter(Scope scope, VExpr type, VExpr value,
                                    std::optional<Name> free_name) {
  const spec::Key key{raw(Known::in_scope) + raw(scope), raw(value), raw(type)};
  if (const std::uint32_t known = free_name ? 0 : known_.find(key)) return Scope{known};
  const bool is_lambda = value == VExpr::none;
  entries_.push_back({scope, type, value, free_name, at(scope).depth + (is_lambda ? 1 : 0),
                      is_lambda && !free_name ? at(scope).plain_run + 1 : 0});
  if (!free_name) known_.insert(key, raw(entries_.size() - 1));
  return Scope{raw(entries_.size() - 1)};
}

// The paper's toCtx: the lambda entries, each derived to be a type.
spec::Context Translator::context(Scope scope) {
  if (scope == Scope::empty) return workspace_.theory.rules().empty();
  ++scope_uses_;
  std::vector<Scope> missing;
  for (; scope != Scope::empty && !at(scope).context; scope = at(scope).before)
    missing.push_back(scope);
  spec::Context result = at(scope).context.value_or(workspace_.theory.rules().empty());
  for (auto next = missing.rbegin(); next != missing.rend(); ++next) {
    if (at(*next).value == VExpr::none) result = search_.extend(result, at(*next).type);
    at(*next).context = result;
  }
  return result;
}

void Translator::step_in(std::string_view role, Expr source) {
  if (workspace_.trail == nullptr) return;
  workspace_.trail->path.emplace_back(role);
  workspace_.trail->subterms.push_back(source);
}

void Translator::step_out() {
  if (workspace_.trail == nullptr) return;
  workspace_.trail->path.pop_back();
  workspace_.trail->subterms.pop_back();
}

}  // namespace leantwin::translate
