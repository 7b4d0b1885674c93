#include "kernel/check/inductive/family.h"

#include <algorithm>

#include "kernel/term/flat_map.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

// The `T` of `outParam T`, `optParam T default` and the like; otherwise null.
Expr annotated_type(Expr type) {
  const Expr head = head_of(type);
  if (!type.is(ExprKind::app) || !head.is(ExprKind::constant)) return {};
  const Name name = head.name();
  if (type.fn() == head)
    return name.is("outParam") || name.is("semiOutParam") ? type.arg() : Expr();
  const bool has_default = name.is("optParam") || name.is("autoParam");
  return has_default && type.fn().fn() == head ? type.fn().arg() : Expr();
}

}  // namespace

ConstantId Family::add(Constant constant) const {
  require(!environment.contains(constant.name), Reason::duplicate_name, "{} is already declared",
          constant.name);
  constant.safety = is_unsafe() ? Safety::unsafe : Safety::safe;
  const ConstantId id = environment.add(std::move(constant));
  Evaluator& evaluator = scope.machine().evaluator();
  evaluator.set_visibility({environment.end(), evaluator.visibility().safety});
  return id;
}

std::optional<std::size_t> Family::member_at(Expr head) const {
  if (!head.is(ExprKind::constant) && !head.is(ExprKind::fvar)) return std::nullopt;
  for (std::size_t i = 0; i < members.size(); ++i) {
    const bool is_nested = i >= block.types.size();
    const Name name = is_nested ? members[i].stand_in.name() : block.types[i].signature.name;
    if (head.name() == name && head.is(ExprKind::fvar) == is_nested) return i;
  }
  return std::nullopt;
}

bool Family::occurs_in(Expr term) const {
  bool found = false;
  for_each_node(std::array{term}, [&](Expr part) {
    found = found || member_at(part).has_value();
    return !found;
  });
  return found;
}

// Lean drops annotations from a recursor's binders by name. We do so only where that changes
// nothing (N10).
Expr Family::declare(Expr pi, Expr domain) const {
  for (Expr plain; (plain = annotated_type(domain)) && scope.equal(plain, domain);) domain = plain;
  return scope.declare(pi.name(), domain, pi.binder_info());
}

Value Family::open_indices(Member& member, Expr given, Name name) const {
  TermStore& terms = scope.terms();
  Expr type = scope.whnf(given);
  for (; type.is(ExprKind::pi); type = scope.whnf(type)) {
    std::vector<Expr> opened;
    for (; type.is(ExprKind::pi); type = type.body()) {
      opened.push_back(declare(type, instantiate(terms, type.domain(), opened)));
    }
    type = instantiate(terms, type, opened);
    member.indices.insert(member.indices.end(), opened.begin(), opened.end());
  }
  if (!type.is(ExprKind::sort)) {
    fail(Reason::bad_inductive_type, "the type of {} does not end in a sort", name,
         {{"it ends in", type}});
  }
  return as::Sort(scope.machine().heap()[scope.eval(type)]).level();
}

Expr without_metadata(TermStore& terms, Expr term) {
  FlatMap<Expr> done;
  std::function<Expr(Expr, std::uint32_t)> strip = [&](Expr part, std::uint32_t) {
    if (!part.is(ExprKind::mdata)) return Expr();
    const WordPair key{word_of(part.node()), 0};
    if (const Expr* known = done.find(key)) return *known;
    const Expr plain = deep([&] { return replace(terms, part.subject(), strip); });
    done.insert(key, plain);
    return plain;
  };
  return replace(terms, term, strip);
}

Spine spine_below_metadata(Expr term) {
  std::vector<Expr> args;
  for (term = below_metadata(term); term.is(ExprKind::app); term = below_metadata(term.fn())) {
    args.push_back(term.arg());
  }
  std::reverse(args.begin(), args.end());
  return {term, std::move(args)};
}

const Constructor* find_constructor(const InductiveBlock& block, Name name) {
  const auto found = std::find_if(block.constructors.begin(), block.constructors.end(),
                                  [&](const Constructor& c) { return c.signature.name == name; });
  return found == block.constructors.end() ? nullptr : &*found;
}

}  // namespace leantwin::kernel
