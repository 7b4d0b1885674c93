// The quotient package. The type of each constant is built here, and the stated one must be it.
#include "spec/trusted/declarations.h"

namespace leantwin::spec {
namespace {

// In each list of domains, a comment names the variables that the indices count back through.
class QuotientPackage {
 public:
  QuotientPackage(Terms& terms, const std::array<Symbol, 4>& names, Symbol equality)
      : terms_(terms), names_(names), equality_(equality) {}

  // Whether the constants in the type of `part` exist.
  [[nodiscard]] bool can_state(QuotPart part) const {
    return (part == QuotPart::type || has(QuotPart::type)) &&
           (part != QuotPart::ind || has(QuotPart::mk));
  }
  [[nodiscard]] bool has(QuotPart part) const { return names_.at(raw(part)) != Symbol::none; }
  static std::uint32_t uvars(QuotPart part) { return part == QuotPart::lift ? 2 : 1; }

  // Quot : ∀ α r, Sort level
  VExpr former(VLevel level) { return close(Kind::forall, carrier(), terms_.sort(level)); }

  VExpr type(QuotPart part) {
    std::vector<VExpr> domains = prefix(part);
    switch (part) {
      case QuotPart::type:
        return former(terms_.param(0));
      case QuotPart::mk:  // ∀ α r (a : α), Quot α r
        domains.push_back(v(1));
        return close(Kind::forall, domains, quot(2));
      case QuotPart::lift:  // ∀ α r β f h (q : Quot α r), β
        domains.push_back(quot(4));
        return close(Kind::forall, domains, v(3));
      default:  // ∀ α r β f (q : Quot α r), β q
        domains.push_back(quot(3));
        return close(Kind::forall, domains, terms_.app(v(2), v(0)));
    }
  }

  // lift α r β f h (mk α r a) ≡ f a : β      ind α r β f (mk α r a) ≡ f a : β (mk α r a)
  VDefEq equation(QuotPart part) {
    std::vector<VExpr> domains = prefix(part);
    const std::uint32_t alpha = count(domains);
    const VExpr major = mk(alpha, v(0));
    const VExpr head = terms_.constant(names_.at(raw(part)), parameters(terms_, uvars(part)));
    const VExpr lhs = terms_.app(apply(terms_, head, variables(terms_, alpha, 1)), major);
    const VExpr rhs = terms_.app(v(alpha - 3), v(0));
    const VExpr type = part == QuotPart::lift ? v(alpha - 2) : terms_.app(v(alpha - 2), major);
    domains.push_back(v(alpha - 1));
    return {uvars(part), close(Kind::lam, domains, lhs), close(Kind::lam, domains, rhs),
            close(Kind::forall, domains, type), count(domains)};
  }

 private:
  VExpr v(std::uint32_t index) { return terms_.bvar(index); }
  VExpr prop() { return terms_.sort(terms_.zero()); }
  VExpr close(Kind kind, const std::vector<VExpr>& domains, VExpr body) {
    return close_over(terms_, kind, domains, body);
  }
  VExpr at_carrier(QuotPart part, std::uint32_t alpha) {
    const VExpr head = terms_.constant(names_.at(raw(part)), parameters(terms_, 1));
    return apply(terms_, head, {v(alpha), v(alpha - 1)});
  }
  VExpr quot(std::uint32_t alpha) { return at_carrier(QuotPart::type, alpha); }
  VExpr mk(std::uint32_t alpha, VExpr a) { return terms_.app(at_carrier(QuotPart::mk, alpha), a); }

  // (α : Sort u) (r : α → α → Prop)
  std::vector<VExpr> carrier() {
    return {terms_.sort(terms_.param(0)), close(Kind::forall, {v(0), v(1)}, prop())};
  }

  std::vector<VExpr> prefix(QuotPart part) {
    std::vector<VExpr> domains = carrier();
    if (part == QuotPart::lift) {
      // α r ⊢ (β : Sort v) (f : α → β) (h : ∀ a b, r a b → Eq β (f a) (f b))
      const VExpr equals = terms_.constant(equality_, parameters(terms_, 1, 1));
      const VExpr same =
          apply(terms_, equals, {v(4), terms_.app(v(3), v(2)), terms_.app(v(3), v(1))});
      const VExpr related = apply(terms_, v(4), {v(1), v(0)});
      domains.insert(domains.end(), {terms_.sort(terms_.param(1)), terms_.forall(v(2), v(1)),
                                     close(Kind::forall, {v(3), v(4), related}, same)});
    } else if (part == QuotPart::ind) {
      // α r ⊢ (β : Quot α r → Prop) (f : ∀ a, β (mk α r a))
      domains.insert(domains.end(), {terms_.forall(quot(1), prop()),
                                     terms_.forall(v(2), terms_.app(v(1), mk(3, v(0))))});
    }
    return domains;
  }

  Terms& terms_;
  const std::array<Symbol, 4>& names_;
  Symbol equality_;
};

}  // namespace

// inductive Eq.{u} : ∀ (α : Sort u), α → α → Prop | refl : ∀ α a, Eq α a a
bool is_equality(VEnv& env, Symbol name) {
  Terms& terms = env.terms();
  const Family* family = env.family(name);
  if (family == nullptr || family->constructors.size() != 1 || env.find(name)->uvars != 1)
    return false;
  const VExpr sort = terms.sort(terms.param(0));
  const VExpr last = terms.bvar(0);
  const VExpr before = terms.bvar(1);
  const VExpr reflexive =
      apply(terms, terms.constant(name, parameters(terms, 1)), {before, last, last});
  return env.find(name)->type == close_over(terms, Kind::forall, std::array{sort, last, before},
                                            terms.sort(terms.zero())) &&
         env.find(family->constructors[0])->type ==
             close_over(terms, Kind::forall, std::array{sort, last}, reflexive);
}

std::vector<QuotEquation> Declarer::declare(const VQuot& quotient) {
  const auto& [part, constant, equality] = quotient;
  Session session(*this, constant.uvars);
  QuotientPackage package(terms_, env_.builtins_.quotient, equality);
  Failure failure{FailureKind::bad_quotient, "quotient",
                  "the constants in its type are the package's", constant.name};
  if (package.has(part) || !package.can_state(part) ||
      (part == QuotPart::lift && !is_equality(env_, equality)))
    throw failure;

  failure.premise = "it has the type of the package";
  failure.expected = package.type(part);
  failure.found = constant.type;
  const VLevel raised = terms_.max(terms_.succ(terms_.zero()), terms_.param(0));
  const bool is_raised = part == QuotPart::type && constant.type == package.former(raised);
  if (constant.uvars != package.uvars(part) || (constant.type != failure.expected && !is_raised))
    throw failure;
  add_constant(constant);
  env_.builtins_.quotient.at(raw(part)) = constant.name;
  if (part == QuotPart::lift) env_.builtins_.equality = equality;

  QuotientPackage grown(terms_, env_.builtins_.quotient, env_.builtins_.equality);
  std::vector<QuotEquation> equations;
  for (const QuotPart eliminator : {QuotPart::lift, QuotPart::ind})
    if ((part == eliminator || part == QuotPart::mk) && grown.has(eliminator) &&
        grown.has(QuotPart::mk))
      equations.push_back({eliminator, add_equation(grown.equation(eliminator))});
  session.commit();
  return equations;
}

}  // namespace leantwin::spec
