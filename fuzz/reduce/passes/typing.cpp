#include "fuzz/reduce/passes/typing.h"

#include <algorithm>

#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kDeepestScope = 256;
constexpr std::size_t kMostInhabitants = 4;

Signature any_signature(TermStore& terms, Name name) {
  const Name level = terms.name("u");
  return {name, {level}, terms.pi(terms.name("α"), terms.sort(terms.param(level)), terms.bvar(0))};
}

}  // namespace

struct Typing::Opened {
  LocalContext context;
  std::vector<Expr> variables{};
  std::span<const Expr> binders{};
};

Typing::Typing(TermStore& terms, std::span<const Declaration> prelude)
    : terms_(terms), kernel_(terms, {.max_steps = 200'000, .max_numeral_bytes = 1024}) {
  for (const Declaration& declaration : prelude) {
    take_in(declaration);
    for (const Name name : declared_names(terms, declaration)) taken_.insert(name);
  }
  prelude_constants_ = constants_.size();
  kernel_.push();
}

void Typing::take_in(Declaration declaration) {
  if (!kernel_.assume(declaration).accepted()) return;
  const Signature any = any_signature(terms_, {});
  for (const Signature* signature : signatures_of(declaration)) {
    if (signature->level_params.empty()) constants_.push_back(*signature);
    if (signature->level_params == any.level_params && alpha_equal(signature->type, any.type)) {
      any_ = signature->name;
    }
  }
}

void Typing::enter(std::span<const Declaration> declarations, std::size_t position) {
  kernel_.pop();
  kernel_.push();
  constants_.resize(prelude_constants_);
  any_ = {};
  for (const Declaration& declaration : declarations) {
    for (const Name name : declared_names(terms_, declaration)) taken_.insert(name);
  }
  for (const Declaration& declaration : declarations.first(position)) take_in(declaration);
  Declaration own = declarations[position];
  if (const auto* block = std::get_if<InductiveBlock>(&own)) {
    for (const InductiveType& type : block->types) kernel_.assume(axiom_for(type.signature));
  }
  const std::vector<Signature*> signatures = signatures_of(own);
  level_params_ = signatures.empty() ? std::vector<Name>() : signatures.back()->level_params;
}

Typing::Opened Typing::open(std::span<const Expr> binders) {
  Opened scope{.context = {level_params_}, .binders = binders};
  for (const Expr binder : binders) {
    const Name name = terms_.numbered(terms_.name("_reduce"), scope.variables.size());
    const auto opened = [&](Expr part) { return instantiate(terms_, part, scope.variables); };
    scope.context.entries.push_back(
        {name, opened(binder.domain()),
         binder.is(ExprKind::let) ? opened(binder.let_value()) : Expr()});
    scope.variables.push_back(terms_.fvar(name));
  }
  return scope;
}

std::vector<Expr> Typing::inhabitants(Expr type, const Opened& scope) {
  std::vector<Expr> found;
  const auto consider = [&](Expr term, Expr its_type) {
    if (found.size() < kMostInhabitants && have_like_heads(its_type, type) &&
        kernel_.is_def_eq(its_type, type, scope.context)) {
      found.push_back(term);
    }
  };
  if (type.is(ExprKind::constant) && type.name().is("Nat")) found.push_back(terms_.nat(0));
  for (std::size_t i = scope.variables.size(); i-- > 0;) {
    consider(scope.variables[i], scope.context.entries[i].type);
  }
  for (const Signature& constant : constants_) {
    consider(terms_.constant(constant.name), constant.type);
  }
  return found;
}

Name Typing::fresh_name(std::string_view stem) {
  Name name = terms_.name(stem);
  for (unsigned n = 1; taken_.contains(name); ++n) {
    name = terms_.name(std::string(stem) + std::to_string(n));
  }
  return name;
}

Substitute Typing::postulate(Expr type, const Opened& scope) {
  if (!type.has_free_or_meta()) {
    const Signature signature{fresh_name(type.is(ExprKind::sort) ? "A" : "a"),
                              type.has_level_param() ? level_params_ : std::vector<Name>(), type};
    return {terms_.constant(signature.name, terms_.params(signature.level_params)), signature};
  }
  const Expr sort = kernel_.whnf(kernel_.infer_unchecked(type, scope.context), scope.context);
  const Level level = sort.is(ExprKind::sort) ? sort.level() : Level();
  const Name any = any_.is_anonymous() ? fresh_name("any") : any_;
  const Expr term = terms_.app(terms_.constant(any, terms_.levels({&level, 1})),
                               abstract(terms_, type, scope.variables));
  if (any == any_) return {term};
  return {term, any_signature(terms_, any)};
}

void Typing::hoist(Expr term, Expr type, const Opened& scope, TypedEdits& edits) {
  for (std::size_t i = scope.variables.size(); i-- > 0;) {
    const Expr body = abstract(terms_, term, {&scope.variables[i], 1});
    const Expr codomain = abstract(terms_, type, {&scope.variables[i], 1});
    if (body.is_closed() && codomain.is_closed()) continue;
    const LocalEntry& entry = scope.context.entries[i];
    const Name name = scope.binders[i].name();
    term = entry.value ? terms_.let(name, entry.type, entry.value, body)
                       : terms_.lam(name, entry.type, body);
    type = entry.value ? instantiate(terms_, codomain, {&entry.value, 1})
                       : terms_.pi(name, entry.type, codomain);
  }
  edits.hoisted_value = term;
  edits.hoisted_type = type;
}

Expr Typing::ask(Query query, Expr term, std::span<const Expr> binders) {
  if (binders.size() > kDeepestScope) binders = {};
  if (!term || term.loose_range() > binders.size() || term.has_free_or_meta()) return {};
  const Opened scope = open(binders);
  try {
    const Expr answer = (kernel_.*query)(instantiate(terms_, term, scope.variables), scope.context);
    return abstract(terms_, answer, scope.variables);
  } catch (const kernel::QueryError&) {
    return {};
  }
}

Expr Typing::type_of(Expr term, std::span<const Expr> binders) {
  return ask(&kernel::Kernel::infer_unchecked, term, binders);
}

Expr Typing::reduced(Expr term, std::span<const Expr> binders) {
  return ask(&kernel::Kernel::whnf, term, binders);
}

TypedEdits Typing::edits_for(Expr term, std::span<const Expr> binders) {
  TypedEdits edits;
  if (binders.size() > kDeepestScope) binders = {};
  if (term.loose_range() > binders.size() || term.has_free_or_meta()) return edits;
  const Opened scope = open(binders);
  const Expr opened = instantiate(terms_, term, scope.variables);
  const auto offer = [&](Expr other) {
    edits.substitutes.push_back({abstract(terms_, other, scope.variables)});
  };
  try {
    const Expr type = kernel_.infer_unchecked(opened, scope.context);
    hoist(opened, type, scope, edits);
    for (const Expr inhabitant : inhabitants(type, scope)) offer(inhabitant);
    edits.substitutes.push_back(postulate(type, scope));
    offer(kernel_.whnf_core(opened, scope.context));
    offer(kernel_.whnf(opened, scope.context));
  } catch (const kernel::QueryError&) {  // what was found before it still stands
  }
  return edits;
}

}  // namespace leantwin::fuzz
