#include "fuzz/generators/model/model.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz::gen {

Expr Model::infer(Expr term) {
  spend();
  return deep([&] { return infer_node(term); });
}

Expr Model::infer_node(Expr term) {
  switch (term.kind()) {
    case ExprKind::fvar:
      return entry(term).type;
    case ExprKind::sort:
      return terms.sort(terms.succ(term.level()));
    case ExprKind::constant: {
      const Signature& signature = at(term.name()).signature;
      return instantiate_levels(terms, signature.type, signature.level_params,
                                term.levels().span());
    }
    case ExprKind::app: {
      const Spine spine = spine_of(term);
      return result_type(infer(spine.head), spine.args);
    }
    case ExprKind::lam: {
      const Expr bound = bound_by(term);
      return pi(bound, infer(body_at(term, bound)));
    }
    case ExprKind::pi: {
      const Level codomain = level_of(body_at(term, bound_by(term)));
      if (codomain == Level()) return terms.sort(codomain);
      return terms.sort(simplified(terms, terms.imax(level_of(term.domain()), codomain)));
    }
    case ExprKind::let:
      return infer(body_at(term, term.let_value()));
    case ExprKind::nat:
      return constant("Nat");
    case ExprKind::string:
      return constant("String");
    case ExprKind::mdata:
      return infer(term.subject());
    case ExprKind::proj:
      return infer_projection(term);
    default:
      throw Abandon{};
  }
}

// By the first constructor, whether or not the projection is legal.
Expr Model::infer_projection(Expr projection) {
  const std::optional<Instance> subject = instance(infer(projection.subject()));
  if (!subject || subject->family->constructors.empty()) throw Abandon{};
  Expr type = constructor_type(*subject, subject->family->constructors.front());
  for (std::uint32_t field = 0; type.is(ExprKind::pi); ++field) {
    if (field == projection.index()) return type.domain();
    type = body_at(type, terms.proj(projection.name(), field, projection.subject()));
  }
  throw Abandon{};
}

Expr Model::result_type(Expr type, std::span<const Expr> args) {
  while (!args.empty()) {
    type = whnf(type);
    std::size_t taken = 0;
    for (; taken < args.size() && type.is(ExprKind::pi); ++taken) type = type.body();
    if (taken == 0) throw Abandon{};
    type = instantiate(terms, type, args.first(taken));
    args = args.subspan(taken);
  }
  return type;
}

Level Model::level_of(Expr type) {
  const Expr sort = whnf(infer(type));
  if (!sort.is(ExprKind::sort)) throw Abandon{};
  return simplified(terms, sort.level());
}

Telescope Model::telescope(Expr type) {
  Telescope result{.body = whnf(type)};
  while (result.body.is(ExprKind::pi)) {
    result.locals.push_back(bound_by(result.body));
    result.body = whnf(body_at(result.body, result.locals.back()));
  }
  return result;
}

std::optional<Instance> Model::instance(Expr type) {
  type = whnf(type);
  const Constant* head = head_constant(type);
  if (head == nullptr || head->role != Role::type) return std::nullopt;
  Spine spine = spine_of(type);
  if (spine.args.size() != head->family->num_params + head->family->num_indices) {
    return std::nullopt;
  }
  return Instance{head->family, spine.head.levels(), std::move(spine.args)};
}

Level Model::level_of(const Instance& instance) {
  const Family& family = *instance.family;
  return simplified(terms, instantiate_levels(terms, family.level, family.signature.level_params,
                                              instance.levels.span()));
}

Expr Model::constructor_type(const Instance& instance, Name constructor) {
  return result_type(infer(terms.constant(constructor, instance.levels)), instance.params());
}

bool Model::may_project(Expr subject, std::size_t field) {
  const std::optional<Instance> type = instance(infer(subject));
  if (!type) return false;
  if (!always_zero(level_of(*type))) return true;
  Expr rest = constructor_type(*type, type->family->constructors.front());
  for (std::size_t i = 0; i <= field; ++i) {
    const Expr bound = bound_by(rest);
    const bool is_data = !always_zero(level_of(rest.domain()));
    if (is_data && (i == field || !rest.body().is_closed())) return false;
    rest = body_at(rest, bound);
  }
  return true;
}

bool Model::open_parts_check(Expr term) {
  spend();
  return !term.has_free_or_meta() || deep([&] { return node_checks(term); });
}

bool Model::node_checks(Expr term) {
  const auto is_type = [&](Expr type) {
    return open_parts_check(type) && whnf(infer(type)).is(ExprKind::sort);
  };
  const auto has_type = [&](Expr value, Expr type) {
    return open_parts_check(value) && convertible(infer(value), type);
  };
  switch (term.kind()) {
    case ExprKind::app: {
      const Spine spine = spine_of(term);
      if (!open_parts_check(spine.head)) return false;
      Expr type = infer(spine.head);
      for (const Expr arg : spine.args) {
        type = whnf(type);
        if (!type.is(ExprKind::pi) || !has_type(arg, type.domain())) return false;
        type = body_at(type, arg);
      }
      return true;
    }
    case ExprKind::pi:
      return is_type(term.domain()) && is_type(body_at(term, bound_by(term)));
    case ExprKind::let:
      if (!is_type(term.domain()) || !has_type(term.let_value(), term.domain())) return false;
      return open_parts_check(body_at(term, bound_by(term)));
    case ExprKind::lam:
      return is_type(term.domain()) && open_parts_check(body_at(term, bound_by(term)));
    case ExprKind::proj:
      return open_parts_check(term.subject()) && may_project(term.subject(), term.index());
    case ExprKind::mdata:
      return open_parts_check(term.subject());
    default:
      return true;
  }
}

}  // namespace leantwin::fuzz::gen
