#include <algorithm>

#include "fuzz/generators/model/model.h"
#include "kernel/term/numeral.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kQuotFunction = 3;
constexpr std::size_t kQuotIndMajor = 4;
constexpr std::size_t kQuotLiftMajor = 5;

bool is_constant_named(Expr term, std::string_view dotted) {
  return term.is(ExprKind::constant) && term.name().is(dotted);
}

}  // namespace

std::optional<std::size_t> major_position(const Constant& constant) {
  if (const Recursor* recursor = constant.recursor) {
    return std::size_t{recursor->num_params} + recursor->num_motives + recursor->num_minors +
           recursor->num_indices;
  }
  if (constant.signature.name.is("Quot.lift")) return kQuotLiftMajor;
  if (constant.signature.name.is("Quot.ind")) return kQuotIndMajor;
  return std::nullopt;
}

Expr Model::whnf(Expr term) {
  while (const Expr next = step(term)) term = next;
  return term;
}

Expr Model::step(Expr term) {
  const Expr head = head_of(term);
  const auto with_head = [&](Expr other) {
    return other ? terms.app(other, spine_of(term).args) : other;
  };
  switch (head.kind()) {
    case ExprKind::lam:
      return head == term ? Expr() : beta(head, spine_of(term).args);
    case ExprKind::let:
      return with_head(body_at(head, head.let_value()));
    case ExprKind::mdata:
      return with_head(head.subject());
    case ExprKind::fvar:
      return with_head(entry(head).value);
    case ExprKind::proj:
      return with_head(deep([&] { return step_projection(head); }));
    case ExprKind::constant: {
      const Role role = at(head.name()).role;
      if (role == Role::type || role == Role::constructor) return {};
      spend();
      return deep([&] { return step_constant(spine_of(term)); });
    }
    default:
      return {};
  }
}

Expr Model::beta(Expr function, std::span<const Expr> args) {
  spend();
  std::size_t taken = 0;
  for (; taken < args.size() && function.is(ExprKind::lam); ++taken) function = function.body();
  return terms.app(instantiate(terms, function, args.first(taken)), args.subspan(taken));
}

Expr Model::step_constant(const Spine& spine) {
  const Constant& head = at(spine.head.name());
  if (head.recursor != nullptr) return step_recursor(spine, *head.recursor);
  if (head.operation && spine.args.size() == 2) {
    if (const Expr result = step_arithmetic(*head.operation, spine.args)) return result;
  }
  if (head.value) {
    return terms.app(instantiate_levels(terms, head.value, head.signature.level_params,
                                        spine.head.levels().span()),
                     spine.args);
  }
  const std::optional<std::size_t> major = major_position(head);
  return major ? step_quotient(spine, *major) : Expr();
}

Expr Model::step_projection(Expr projection) {
  const Spine subject = spine_of(as_constructor(whnf(projection.subject())));
  const Constant* head = head_constant(subject.head);
  if (head == nullptr || head->role != Role::constructor) return {};
  const std::size_t position = head->family->num_params + projection.index();
  return position < subject.args.size() ? subject.args[position] : Expr();
}

Expr Model::step_recursor(const Spine& spine, const Recursor& recursor) {
  const std::span<const Expr> args = spine.args;
  const std::size_t leading =
      std::size_t{recursor.num_params} + recursor.num_motives + recursor.num_minors;
  const std::size_t position = leading + recursor.num_indices;
  if (args.size() <= position) return {};
  const Spine major =
      spine_of(recursor.k ? k_constructor(args[position]) : as_major(args[position]));
  if (!major.head.is(ExprKind::constant)) return {};
  for (const RecursorRule& rule : recursor.rules) {
    if (rule.constructor != major.head.name() || major.args.size() < rule.num_fields) continue;
    Exprs given(args.begin(), args.begin() + static_cast<std::ptrdiff_t>(leading));
    given.insert(given.end(), major.args.end() - rule.num_fields, major.args.end());
    const Expr rhs = instantiate_levels(terms, rule.rhs, recursor.signature.level_params,
                                        spine.head.levels().span());
    return terms.app(beta(rhs, given), args.subspan(position + 1));
  }
  return {};
}

Expr Model::as_major(Expr major) {
  major = as_constructor(whnf(major));
  const Constant* head = head_constant(major);
  if (head != nullptr && head->role == Role::constructor) return major;
  const std::optional<Instance> type = instance(infer(major));
  return type && type->family->has_eta() && never_zero(level_of(*type)) ? rebuilt(major, *type)
                                                                        : major;
}

Expr Model::rebuilt(Expr term, const Instance& type) {
  const Name constructor = type.family->constructors.front();
  Expr result = terms.app(terms.constant(constructor, type.levels), type.params());
  for (std::uint32_t field = 0; field < at(constructor).num_fields; ++field) {
    result = terms.app(result, terms.proj(type.family->signature.name, field, term));
  }
  return result;
}

// The constructor, if it has the type of `major`.
Expr Model::k_constructor(Expr major) {
  const Expr type = infer(major);
  const std::optional<Instance> found = instance(type);
  if (!found || !found->family->has_k) return major;
  const Expr constructor = terms.constant(found->family->constructors.front(), found->levels);
  const Expr value = terms.app(constructor, found->params());
  return convertible(infer(value), type) ? value : major;
}

Expr Model::step_quotient(const Spine& spine, std::size_t major) {
  if (spine.args.size() <= major) return {};
  const Expr value = whnf(spine.args[major]);
  if (!value.is(ExprKind::app) || !is_constant_named(head_of(value), "Quot.mk")) return {};
  return terms.app(terms.app(spine.args[kQuotFunction], value.arg()),
                   std::span(spine.args).subspan(major + 1));
}

Expr Model::step_arithmetic(Operation operation, std::span<const Expr> args) {
  const std::optional<mpz_class> left = numeral(args[0]);
  const std::optional<mpz_class> right = left ? numeral(args[1]) : std::nullopt;
  if (!left || !right) return {};
  const std::optional<mpz_class> result = evaluate(operation, *left, *right);
  if (!result) throw Abandon{};
  if (is_comparison(operation)) return constant(*result == 0 ? "Bool.false" : "Bool.true");
  return nat_literal(terms, *result);
}

std::optional<mpz_class> Model::numeral(Expr term) {
  mpz_class offset = 0;
  for (term = whnf(term); term.is(ExprKind::app) && is_constant_named(term.fn(), "Nat.succ");
       term = whnf(term.arg())) {
    spend();
    ++offset;
  }
  if (term.is(ExprKind::nat)) return mpz_class(offset + nat_value(term));
  if (is_constant_named(term, "Nat.zero")) return offset;
  return std::nullopt;
}

Expr Model::as_constructor(Expr value) {
  if (!value.is(ExprKind::nat)) return value;
  if (value.limbs().empty()) return constant("Nat.zero");
  return terms.app(constant("Nat.succ"), nat_literal(terms, nat_value(value) - 1));
}

bool Model::same_level(Level left, Level right) {
  if (left == right) return true;
  if (!level_equiv(left, right)) return false;
  used_level_laws_ |= !is_plain(left) || !is_plain(right);
  return true;
}

bool Model::convertible(Expr left, Expr right) {
  if (left == right) return true;
  spend();
  return deep([&] { return heads_convertible(whnf(left), whnf(right)); });
}

bool Model::heads_convertible(Expr left, Expr right) {
  if (left == right) return true;
  if (right.is(ExprKind::lam) || right.is(ExprKind::nat)) std::swap(left, right);
  if (left.kind() != right.kind()) {
    if (left.is(ExprKind::nat)) return heads_convertible(as_constructor(left), right);
    if (!left.is(ExprKind::lam)) return false;
    const Expr type = whnf(infer(right));
    if (!type.is(ExprKind::pi) || !convertible(type.domain(), left.domain())) return false;
    const Expr bound = bound_by(left);
    return convertible(body_at(left, bound), terms.app(right, bound));
  }
  switch (left.kind()) {
    case ExprKind::sort:
      return same_level(left.level(), right.level());
    case ExprKind::constant:
      return left.name() == right.name() &&
             std::equal(left.levels().begin(), left.levels().end(), right.levels().begin(),
                        right.levels().end(),
                        [&](Level one, Level other) { return same_level(one, other); });
    case ExprKind::app:
      spend();
      return deep([&] { return heads_convertible(left.fn(), right.fn()); }) &&
             convertible(left.arg(), right.arg());
    case ExprKind::lam:
    case ExprKind::pi: {
      if (!convertible(left.domain(), right.domain())) return false;
      const Expr bound = bound_by(left);
      return convertible(body_at(left, bound), body_at(right, bound));
    }
    case ExprKind::proj:
      return left.index() == right.index() && convertible(left.subject(), right.subject());
    default:
      return alpha_equal(left, right);
  }
}

}  // namespace leantwin::fuzz::gen
