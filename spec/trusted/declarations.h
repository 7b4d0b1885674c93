// The paper's VDecl, one type for each kind, and the only code that extends an environment.
#pragma once

#include <functional>
#include <vector>

#include "spec/trusted/inductive.h"
#include "spec/trusted/oracle.h"
#include "spec/trusted/recursors.h"

namespace leantwin::spec {

struct VBlock {
  Symbol name;
};

struct VSignature {
  Symbol name;
  std::uint32_t uvars;
  VExpr type;
};

// A constant with no derivation, and why it has none.
struct VAxiom {
  VSignature constant;
  Basis basis;
};

struct VOpaque {
  VSignature constant;
  VExpr value;
};

struct VDef {
  VSignature constant;
  VExpr value;
};

struct VExample {
  std::uint32_t uvars;
  VExpr type;
  VExpr value;
};

// One constant of the quotient package.
struct VQuot {
  QuotPart part;
  VSignature constant;
  Symbol equality;  // which `lift` needs
};

// Structure eta, given a constant for each field.
struct VEta {
  Symbol structure;
  std::vector<Symbol> projections;
};

// Numerals, as a notation for this type.
struct VNumerals {
  Symbol nat;
};

// How a definition may compute its result: `λ a b fuel h⃗. e`, started with fuel a + `spare_fuel`.
struct Loop {
  VExpr function{};
  bool spare_fuel = false;
};

// The equations of an operation on numerals.
struct VArithmetic {
  Operation operation;
  Primitive primitive;
  Loop loop{};  // for the six operations that do not recurse on structure
};

struct DeclaredBlock {
  Block block;
  std::vector<VRecursor> recursors;  // one for each member
  std::vector<VRecursor> cases;      // for each type with one constructor, a recursor on it alone
};

// Whether it is an inductive type with the type and the constructor of Lean's `Eq`.
bool is_equality(VEnv& env, Symbol name);

struct QuotEquation {
  QuotPart part;
  EquationId id;
};

// The right to assume something in one environment.
class Licence {
 public:
  Licence(const Licence&) = delete;
  Licence& operator=(const Licence&) = delete;

 private:
  friend struct Foundation;
  friend class Declarer;
  explicit Licence(const VEnv& env) : env_(env) {}

  const VEnv& env_;
};

// An environment with its rules and its one licence. Whoever is given only the rules, as the search
// and the translation of terms are, can derive and cannot assume.
struct Foundation {
  VEnv env;
  Rules rules{env};
  const Licence licence{env};
};

// Each `declare` throws Failure and leaves the environment as it was, or adds the whole.
class Declarer {
 public:
  Declarer(Rules& rules, Prover& prover)
      : env_(rules.env()), terms_(env_.terms()), oracle_(rules, prover) {}

  // declarations.cpp
  void declare(const VBlock& block);
  void declare(const VOpaque& opaque);
  EquationId declare(const VDef& definition);
  void declare(const VExample& example);
  DeclaredBlock declare(const VInductDecl& declaration);
  EquationId declare(const VEta& eta);
  // Keeps a closed judgment beyond its epoch. It adds nothing that could not be derived.
  EquationId keep(const Judgment& equal, std::uint32_t uvars);

  void assume(const Licence& licence, const VAxiom& axiom);
  // Runs `work` with the types of a block as axioms, and then undoes both.
  void suppose_types(const VInductDecl& declaration, const std::function<void()>& work);
  // Adds to the account of a constant, for terms that were checked and then dropped.
  void add_uses(Symbol name, std::span<const VExpr> terms) { env_.add_uses(name, terms); }

  // quotient.cpp
  std::vector<QuotEquation> declare(const VQuot& quotient);

  // recurrences.cpp. Each says whether it added the equations.
  bool declare(const VNumerals& numerals);
  bool declare(const VArithmetic& arithmetic);
  // Trusts a definition that is right on small numerals. This is not sound.
  bool assume(const Licence& licence, const VArithmetic& arithmetic);

  [[nodiscard]] const std::vector<StepId>& answers() const { return oracle_.answers(); }

 private:
  class Session;
  class Recurrence;

  void add_constant(const VSignature& constant, Basis basis = Basis::derived);
  EquationId add_equation(const VDefEq& equation);
  void add_recursors(std::span<VRecursor> recursors);
  void add_families(const VInductDecl& declaration, const Block& block);
  bool has_signature(const VArithmetic& arithmetic);

  VEnv& env_;
  Terms& terms_;
  Oracle oracle_;
};

// One declaration. The prover cannot begin another while it is asked about this one.
class Declarer::Session : public VEnv::Transaction {
 public:
  Session(Declarer& declarer, std::uint32_t uvars) : Transaction(declarer.env_), owner_(declarer) {
    require(!owner_.env_.declaring_);
    owner_.env_.declaring_ = true;
    owner_.oracle_.begin(uvars);
  }
  ~Session() { owner_.env_.declaring_ = false; }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

 private:
  Declarer& owner_;
};

}  // namespace leantwin::spec
