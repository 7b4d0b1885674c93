// The types of a block, and the parameters of its constructors.
#include "kernel/check/inductive/family.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

void check_is_type(const Family& family, Expr type) {
  if (family.is_strict()) family.scope.machine().sort_of<Mode::check>(family.scope.eval(type));
}

// What follows the parameters in a type's header. The first type's become the block's.
Expr skip_type_params(Family& family, const Signature& signature) {
  Scope& scope = family.scope;
  Expr type = without_metadata(scope.terms(), signature.type);
  std::size_t substituted = 0;
  const auto substitute = [&](Expr term, std::size_t end) {
    return instantiate(scope.terms(), term,
                       std::span(family.params).subspan(substituted, end - substituted));
  };
  const std::size_t count = family.block.types.front().num_params;
  for (std::size_t i = 0; i < count; ++i, type = type.body()) {
    if (!type.is(ExprKind::pi)) {
      type = scope.whnf(substitute(type, i));
      substituted = i;
    }
    if (!type.is(ExprKind::pi)) {
      fail(Reason::bad_inductive_type, "{} has fewer parameters than it states", signature.name);
    }
    const Expr domain = substitute(type.domain(), i);
    if (i == family.params.size()) {
      family.params.push_back(family.declare(type, domain));
    } else {
      const Expr expected = scope[family.params[i]].type;
      family.require(scope.equal(domain, expected), Reason::bad_block,
                     "{} differs from its block in a parameter", signature.name,
                     {{"parameter type", domain}, {"expected", expected}});
    }
  }
  return substitute(type, count);
}

// A constructor's telescope is read by syntax.
Expr skip_constructor_params(Family& family, const Signature& signature) {
  Scope& scope = family.scope;
  Expr type = below_metadata(signature.type);
  for (std::size_t i = 0; i < family.params.size(); ++i, type = below_metadata(type.body())) {
    if (!type.is(ExprKind::pi)) {
      fail(Reason::constructor_params, "{} lacks a parameter of its type", signature.name);
    }
    const Expr domain =
        instantiate(scope.terms(), type.domain(), std::span(family.params).first(i));
    const Expr expected = scope[family.params[i]].type;
    family.require(scope.equal(domain, expected), Reason::constructor_params,
                   "{} differs from its type in a parameter", signature.name,
                   {{"parameter type", domain}, {"expected", expected}});
    if (family.occurs_in(domain)) family.recursive_binders.push_back(domain);
  }
  return instantiate(scope.terms(), type, family.params);
}

Expr applied_to_params(const Family& family, Name name) {
  TermStore& terms = family.scope.terms();
  return terms.app(terms.constant(name, family.levels), family.params);
}

void open_header(Family& family, const Signature& signature) {
  check_is_type(family, signature.type);
  const Expr rest = skip_type_params(family, signature);
  Member member;
  member.stand_in = member.applied = applied_to_params(family, signature.name);
  const Value sort = family.open_indices(member, rest, signature.name);
  if (family.members.empty()) family.sort = sort;
  family.require(level::is_equal(family.scope.machine().heap(), sort, family.sort),
                 Reason::bad_block, "{} differs from its block in its sort", signature.name);
  family.members.push_back(std::move(member));
}

}  // namespace

void declare_types(Family& family) {
  const std::vector<InductiveType>& types = family.block.types;
  family.levels = family.scope.terms().params(types.front().signature.level_params);
  for (const InductiveType& type : types) open_header(family, type.signature);

  InductiveInfo info{.num_params = types.front().num_params,
                     .first_in_block = family.environment.end(),
                     .block_size = static_cast<std::uint32_t>(types.size()),
                     .sort = family.scope.quote_level(family.sort)};
  for (std::size_t i = 0; i < types.size(); ++i) {
    info.num_indices = static_cast<std::uint32_t>(family.members[i].indices.size());
    info.stated = types[i].features;
    family.members[i].inductive = family.add({.name = types[i].signature.name,
                                              .params = family.levels,
                                              .type = types[i].signature.type,
                                              .kind = ConstantKind::inductive,
                                              .inductive = info});
  }

  for (std::size_t i = 0; i < types.size(); ++i) {
    for (const Name name : types[i].constructors) {
      // As given, since replacing a nested occurrence drops its parameters (N01).
      const Signature& signature = find_constructor(family.block, name)->signature;
      check_is_type(family, signature.type);
      family.members[i].variants.push_back(
          {name, applied_to_params(family, name), skip_constructor_params(family, signature)});
    }
  }
}

}  // namespace leantwin::kernel
