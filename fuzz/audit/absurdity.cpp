#include "fuzz/audit/absurdity.h"

#include <algorithm>

#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

bool is_named(Expr term, std::string_view name) {
  return term.is(ExprKind::constant) && term.name().is(name);
}

bool is_equation(const Spine& spine) {
  return is_named(spine.head, "Eq") && spine.args.size() == 3;
}

bool lives_in_prop(const InductiveType& type) {
  Expr sort = type.signature.type;
  while (sort.is(ExprKind::pi)) sort = sort.body();
  return !sort.is(ExprKind::sort) || sort.level().kind() == LevelKind::zero;
}

}  // namespace

Absurdity::Absurdity(TermStore& terms, kernel::Kernel& kernel,
                     std::span<const Declaration> declarations)
    : terms_(terms), kernel_(kernel) {
  for (const Declaration& declaration : declarations) {
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr) continue;
    for (const InductiveType& type : block->types) {
      types_.emplace(type.signature.name, &type);
      for (const Name constructor : type.constructors) owners_.emplace(constructor, &type);
    }
  }
}

// What the kernel cannot reduce, because it rests on a rejected declaration, is read as it stands.
Expr Absurdity::reduced(Expr term) {
  try {
    if (term.is_closed() && !term.is(ExprKind::pi) && inductive_at(head_of(term)) == nullptr) {
      term = kernel_.whnf(term);
    }
  } catch (const kernel::QueryError&) {
  }
  while (term.is(ExprKind::mdata)) term = term.subject();
  return term;
}

const InductiveType* Absurdity::inductive_at(Expr head) const {
  if (!head.is(ExprKind::constant)) return nullptr;
  const auto found = types_.find(head.name());
  return found == types_.end() ? nullptr : found->second;
}

bool Absurdity::plainly_holds(Expr statement) {
  const Spine spine = spine_of(reduced(statement));
  if (is_equation(spine)) return alpha_equal(reduced(spine.args[1]), reduced(spine.args[2]));
  return spine.head.is(ExprKind::sort) || is_named(spine.head, "True") ||
         is_named(spine.head, "Nat") || is_named(spine.head, "Bool") ||
         is_named(spine.head, "PUnit");
}

bool Absurdity::are_distinct(Expr left, Expr right, unsigned depth) {
  if ((plainly_holds(left) && is_absurd(right, depth)) ||
      (plainly_holds(right) && is_absurd(left, depth))) {
    return true;
  }
  const auto value_of = [&](Expr term) {
    const Expr value = reduced(term);
    return is_named(value, "Nat.zero") ? terms_.nat(0) : head_of(value);
  };
  Expr first = value_of(left);
  Expr second = value_of(right);
  if (first.is(ExprKind::constant)) std::swap(first, second);
  if (first.is(ExprKind::nat) && is_named(second, "Nat.succ")) return first.limbs().empty();
  if (first.kind() != second.kind() || alpha_equal(first, second)) return false;
  if (first.is(ExprKind::nat) || first.is(ExprKind::string)) return true;
  if (!first.is(ExprKind::constant) || first.name() == second.name()) return false;
  const auto owner = owners_.find(first.name());
  return owner != owners_.end() && owners_.contains(second.name()) &&
         !lives_in_prop(*owner->second);
}

bool Absurdity::is_absurd(Expr statement, unsigned depth) {
  if (depth-- == 0) return false;
  // A `False` that is not empty is a trick too, which the list of unusual names then shows.
  if (is_named(statement, "False")) return true;
  statement = reduced(statement);
  if (statement.is(ExprKind::pi)) {
    const Expr body = statement.body();
    if (body.is(ExprKind::bvar) && body.index() == 0) return statement.domain().is(ExprKind::sort);
    return body.is_closed() && plainly_holds(statement.domain()) && is_absurd(body, depth);
  }
  const Spine spine = spine_of(statement);
  if (const InductiveType* type = inductive_at(spine.head); type && type->constructors.empty()) {
    return true;
  }
  if (is_equation(spine)) return are_distinct(spine.args[1], spine.args[2], depth);
  if (is_named(spine.head, "Iff") && spine.args.size() == 2) {
    return are_distinct(spine.args[0], spine.args[1], depth);
  }
  return (is_named(spine.head, "And") || is_named(spine.head, "Nonempty")) &&
         std::any_of(spine.args.begin(), spine.args.end(),
                     [&](Expr part) { return is_absurd(part, depth); });
}

}  // namespace leantwin::fuzz
