#include "kernel/check/quotient.h"

#include "kernel/check/failure.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

struct QuotMember {
  std::string_view name;
  ConstantKind kind;
  std::size_t num_levels;
};

// In the order of QuotKind.
constexpr std::array<QuotMember, 4> kQuotMembers{{
    {"Quot", ConstantKind::quot_type, 1},
    {"Quot.mk", ConstantKind::quot_constructor, 1},
    {"Quot.lift", ConstantKind::quot_lift, 2},
    {"Quot.ind", ConstantKind::quot_induction, 1},
}};

class QuotTypes {
 public:
  QuotTypes(Scope& scope, Level u)
      : scope_(scope),
        terms_(scope.terms()),
        environment_(scope.machine().environment()),
        u_(u),
        alpha_(variable("α", terms_.sort(u))),
        r_(variable("r", arrow(alpha_, arrow(alpha_, terms_.sort({}))))),
        a_(variable("a", alpha_)) {}

  Expr type(Level level) { return pi({alpha_, r_}, terms_.sort(level)); }

  Expr constructor() { return pi({alpha_, r_, a_}, member(QuotKind::type)); }

  Expr lift(Level v) {
    const Expr beta = variable("β", terms_.sort(v));
    const Expr f = variable("f", arrow(alpha_, beta));
    const Expr b = variable("b", alpha_);
    const Expr same = terms_.app(equality(v), {beta, terms_.app(f, a_), terms_.app(f, b)});
    const Expr respects = pi({a_, b}, arrow(terms_.app(r_, {a_, b}), same));
    return pi({alpha_, r_, beta, f}, arrow(respects, arrow(member(QuotKind::type), beta)));
  }

  Expr induction() {
    const Expr beta = variable("β", arrow(member(QuotKind::type), terms_.sort({})));
    const Expr q = variable("q", member(QuotKind::type));
    const Expr base = pi({a_}, terms_.app(beta, terms_.app(member(QuotKind::constructor), a_)));
    return pi({alpha_, r_, beta}, arrow(base, pi({q}, terms_.app(beta, q))));
  }

 private:
  Expr variable(std::string_view name, Expr type) {
    return scope_.variable(terms_.name(name), type);
  }
  Expr arrow(Expr domain, Expr codomain) { return terms_.pi(terms_.name("a"), domain, codomain); }
  Expr pi(std::initializer_list<Expr> fvars, Expr body) {
    return Binders::close(scope_, ExprKind::pi, {fvars.begin(), fvars.size()}, body);
  }

  // Null if it is not declared.
  [[nodiscard]] const Constant* decided(Name name) const {
    const ConstantId id = environment_.find(name);
    if (id == ConstantId::none) return nullptr;
    require_decided(environment_[id]);
    return &environment_[id];
  }

  // Applied to α and r.
  Expr member(QuotKind kind) {
    const QuotMember& wanted = kQuotMembers[static_cast<std::size_t>(kind)];
    const Name name = terms_.name(wanted.name);
    const Constant* found = decided(name);
    if (found == nullptr || found->kind != wanted.kind) {
      fail(Reason::bad_quotient, "the quotient package's own {} must come first", name);
    }
    return terms_.app(terms_.constant(name, terms_.levels(std::array{u_})), {alpha_, r_});
  }

  Expr equality(Level level) {
    const Name name = terms_.name("Eq");
    if (const Constant* found = decided(name); found == nullptr || found->role != Role::equality) {
      fail(Reason::bad_quotient, "the quotient package needs `Eq` to be equality");
    }
    return terms_.constant(name, terms_.levels(std::array{level}));
  }

  Scope& scope_;
  TermStore& terms_;
  const Environment& environment_;
  Level u_;
  Expr alpha_;
  Expr r_;
  Expr a_;
};

Expr expected_quot_type(Scope& scope, const QuotRecord& record, Levels params) {
  QuotTypes types(scope, params[0]);
  switch (record.kind) {
    case QuotKind::type: {
      // Format 3.2 keeps quotients out of Prop.
      const Expr raised = types.type(scope.terms().max(scope.terms().succ({}), params[0]));
      return alpha_equal(record.signature.type, raised) ? raised : types.type(params[0]);
    }
    case QuotKind::constructor:
      return types.constructor();
    case QuotKind::lift:
      return types.lift(params[1]);
    case QuotKind::induction:
      break;
  }
  return types.induction();
}

}  // namespace

Constant check_quot_record(Scope& scope, const QuotRecord& record) {
  const Signature& signature = record.signature;
  const QuotMember& member = kQuotMembers[static_cast<std::size_t>(record.kind)];
  if (!signature.name.is(member.name) || signature.level_params.size() != member.num_levels) {
    fail(Reason::bad_quotient, "a record of this kind must declare {}, with its usual levels",
         scope.terms().name(member.name));
  }
  const Levels params = scope.terms().params(signature.level_params);
  const Expr expected = expected_quot_type(scope, record, params);
  if (!alpha_equal(signature.type, expected)) {
    fail(Reason::bad_quotient, "{} has the wrong type", signature.name,
         {{"stated", signature.type}, {"expected", expected}});
  }
  return {.name = signature.name, .params = params, .type = signature.type, .kind = member.kind};
}

}  // namespace leantwin::kernel
