#include "spec/trusted/declarations.h"

#include "spec/trusted/syntax.h"

namespace leantwin::spec {

void Declarer::add_constant(const VSignature& constant, Basis basis) {
  oracle_.allow_levels(constant.uvars);
  oracle_.sort_of(oracle_.empty(), constant.type);
  env_.add(VConstant{constant.name, constant.uvars, constant.type, {}, {basis}});
}

// No equation enters until both sides are derived to have its type, under its binders.
EquationId Declarer::add_equation(const VDefEq& equation) {
  const Telescope lhs = peel(terms_, Kind::lam, equation.lhs, equation.binders);
  const Telescope rhs = peel(terms_, Kind::lam, equation.rhs, equation.binders);
  const Telescope type = peel(terms_, Kind::forall, equation.type, equation.binders);
  require(count(type.domains) == equation.binders);
  require(lhs.domains == type.domains && rhs.domains == type.domains);
  oracle_.allow_levels(equation.uvars);
  const Context context = oracle_.extend(oracle_.empty(), type.domains);
  oracle_.sort_of(context, type.body);
  oracle_.check(context, lhs.body, type.body);
  oracle_.check(context, rhs.body, type.body);
  return env_.add(equation);
}

EquationId Declarer::keep(const Judgment& equal, std::uint32_t uvars) {
  require(!env_.declaring_ && equal.context() == oracle_.empty() && equal.level_count() <= uvars);
  return env_.add(VDefEq{uvars, equal.lhs(), equal.rhs(), equal.type(), equal.binders()});
}

void Declarer::declare(const VBlock& block) {
  require(!env_.declaring_);
  env_.add(VConstant{block.name});
}

void Declarer::assume(const Licence& licence, const VAxiom& axiom) {
  require(&licence.env_ == &env_ && axiom.basis != Basis::derived);
  Session session(*this, axiom.constant.uvars);
  add_constant(axiom.constant, axiom.basis);
  session.commit();
}

void Declarer::suppose_types(const VInductDecl& declaration, const std::function<void()>& work) {
  const VEnv::Transaction supposition(env_);
  for (const VInductType& type : declaration.types) {
    Session session(*this, declaration.uvars);
    add_constant({type.name, declaration.uvars, type.type}, Basis::axiom);
    session.commit();
  }
  work();
}

void Declarer::declare(const VExample& example) {
  Session session(*this, example.uvars);
  oracle_.sort_of(oracle_.empty(), example.type);
  oracle_.check(oracle_.empty(), example.value, example.type);
  session.commit();
}

void Declarer::declare(const VOpaque& opaque) {
  const auto& [name, uvars, type] = opaque.constant;
  VEnv::Transaction transaction(env_);
  declare(VExample{uvars, type, opaque.value});
  env_.add(VConstant{name, uvars, type});
  env_.add_uses(name, std::array{opaque.value});
  transaction.commit();
}

// The constant has its type by t-const, and the value was checked before the constant existed.
EquationId Declarer::declare(const VDef& definition) {
  const auto& [name, uvars, type] = definition.constant;
  const VExpr constant = terms_.constant(name, parameters(terms_, uvars));
  declare(VOpaque{definition.constant, definition.value});
  return env_.add(VDefEq{uvars, constant, definition.value, type});
}

DeclaredBlock Declarer::declare(const VInductDecl& declaration) {
  Session session(*this, declaration.uvars);
  DeclaredBlock result;
  Block& block = result.block;

  BlockChecker checker(oracle_, declaration);
  checker.check_types();
  for (const VInductType& type : declaration.types)
    env_.add(VConstant{type.name, declaration.uvars, type.type});
  block = checker.check_constructors();
  for (const VInductType& type : declaration.types)
    for (const VConstructor& constructor : type.constructors)
      env_.add(VConstant{constructor.name, declaration.uvars, constructor.type});
  add_families(declaration, block);

  const bool is_large =
      block.allows_large_elimination && declaration.elimination != Elimination::small;
  result.recursors = derive_recursors(terms_, oracle_.prover(), block, is_large);
  add_recursors(result.recursors);
  for (std::uint32_t i = 0; i < block.num_types; ++i) {
    if (block.members[i].cases.size() != 1) continue;
    if (block.members.size() == 1 && !block.is_recursive && (is_large || block.is_proposition)) {
      result.cases.push_back(result.recursors[0]);
    } else {
      result.cases.push_back(derive_cases(terms_, oracle_.prover(), block, i));
      add_recursors({&result.cases.back(), 1});
    }
  }
  session.commit();
  return result;
}

// A block stands or falls as a whole, so each of its types uses all its constructors.
void Declarer::add_families(const VInductDecl& declaration, const Block& block) {
  const std::vector<Symbol> names = declaration.type_names();
  std::vector<VExpr> parts;
  for (const VInductType& type : declaration.types) {
    parts.push_back(terms_.constant(type.name));
    for (const VConstructor& item : type.constructors) parts.push_back(terms_.constant(item.name));
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Member& member = block.members[i];
    Family family{names, {}, declaration.num_params, count(member.indices), block.is_recursive};
    for (const Case& item : member.cases) family.constructors.push_back(item.constructor);
    env_.edit(names[i]).family = std::move(family);
    env_.add_uses(names[i], parts);
  }
}

void Declarer::add_recursors(std::span<VRecursor> recursors) {
  for (const VRecursor& recursor : recursors)
    add_constant({recursor.name, recursor.uvars, recursor.type});
  for (VRecursor& recursor : recursors)
    for (VRule& rule : recursor.rules) rule.id = add_equation(rule.equation);
}

// T is not recursive, has no index and has the one constructor mk
//          p⃗, f⃗ ⊢ mk p⃗ (πᵢ p⃗ (mk p⃗ f⃗))ᵢ ≡ mk p⃗ f⃗
// ─────────────────────────────────────────────────────────────── structure eta
//          λp⃗ s. mk p⃗ (πᵢ p⃗ s)ᵢ ≡ λp⃗ s. s  enters E
EquationId Declarer::declare(const VEta& eta) {
  const Family* family = env_.family(eta.structure);
  require(family != nullptr && !family->is_recursive && family->num_indices == 0 &&
          family->constructors.size() == 1);
  const VConstant& constructor = *env_.find(family->constructors[0]);
  Session session(*this, constructor.uvars);

  const std::uint32_t num_params = family->num_params;
  const Telescope shape = peel(terms_, Kind::forall, constructor.type);
  require(shape.domains.size() == num_params + eta.projections.size());
  const VLevels levels = parameters(terms_, constructor.uvars);
  const auto at_params = [&](Symbol name, std::uint32_t skipped) {
    return apply(terms_, terms_.constant(name, levels), variables(terms_, num_params, skipped));
  };
  const auto expand = [&](VExpr subject, std::uint32_t skipped) {
    VExpr result = at_params(constructor.name, skipped);
    for (const Symbol projection : eta.projections)
      result = terms_.app(result, terms_.app(at_params(projection, skipped), subject));
    return result;
  };

  const std::uint32_t num_fields = count(eta.projections);
  const VExpr built =
      apply(terms_, at_params(constructor.name, num_fields), variables(terms_, num_fields));
  const Context fields = oracle_.extend(oracle_.empty(), shape.domains);
  oracle_.check(fields, expand(built, num_fields), shape.body);
  if (!oracle_.equal(fields, expand(built, num_fields), built))
    throw Failure{FailureKind::no_derivation};

  std::vector<VExpr> domains(shape.domains.begin(), shape.domains.begin() + num_params);
  domains.push_back(at_params(eta.structure, 0));
  const VExpr subject = terms_.bvar(0);
  const EquationId id = add_equation(
      {constructor.uvars, close_over(terms_, Kind::lam, domains, expand(subject, 1)),
       close_over(terms_, Kind::lam, domains, subject),
       close_over(terms_, Kind::forall, domains, at_params(eta.structure, 1)), count(domains)});
  session.commit();
  return id;
}

}  // namespace leantwin::spec
