// The paper's VEnv: constants, blocked names and equations. Only a Declarer extends it.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <vector>

#include "spec/trusted/levels.h"
#include "spec/trusted/terms.h"

namespace leantwin::spec {

// Names one growing environment. Whatever shrinks it, or moves its terms, begins a new epoch, which
// no environment has had before. So within an epoch each state extends all earlier ones.
enum class Epoch : std::uint64_t {};

enum class EquationId : std::uint32_t {};

// What is known of an inductive type whose block has passed every check.
struct Family {
  std::vector<Symbol> block;
  std::vector<Symbol> constructors;
  std::uint32_t num_params = 0;
  std::uint32_t num_indices = 0;
  bool is_recursive = false;
};

// On what ground a constant is in the environment. All but the first are assumptions.
enum class Basis : std::uint8_t {
  derived,
  axiom,
  trusted,    // it has a value, which was not checked
  declined,   // it has a value, whose check ran into a limit
  primitive,  // it is derived, and its arithmetic is assumed
};

// What a constant rests on directly. With the accounts of those that it uses, that is all.
struct Account {
  Basis basis = Basis::derived;
  bool is_conjectured = false;  // its derivation may hold a step by subject reduction
  std::vector<Symbol> uses{};
};

struct VConstant {
  Symbol name{};
  std::uint32_t uvars = 0;
  VExpr type{};  // none if the name is blocked
  std::optional<Family> family{};
  Account account{};
};

// u⃗.(lhs ≡ rhs : type). The bodies under the first `binders` binders are typed and equal too.
struct VDefEq {
  std::uint32_t uvars = 0;
  VExpr lhs{};
  VExpr rhs{};
  VExpr type{};
  std::uint32_t binders = 0;
};

enum class Operation : std::uint8_t {
  add,
  sub,
  mul,
  pow,
  beq,
  ble,
  div,
  mod,
  gcd,
  land,
  lor,
  lxor,
  shift_left,
  shift_right,
};
inline constexpr std::size_t kOperationCount = 14;

constexpr bool is_comparison(Operation operation) {
  return operation == Operation::beq || operation == Operation::ble;
}

enum class QuotPart : std::uint8_t { type, mk, lift, ind };

// A definition that meets the recurrence of an operation.
struct Primitive {
  Symbol name{};
  Symbol result_type{};
  Symbol if_false{};  // the two results of a comparison
  Symbol if_true{};
};

// The result of an operation on two numerals.
VExpr compute(Terms& terms, Operation operation, const Primitive& primitive, VExpr left,
              VExpr right);

// The constants behind the families of equations. Each is Symbol::none until it has been checked.
struct Builtins {
  Symbol nat{};
  Symbol zero{};
  Symbol succ{};
  std::array<Primitive, kOperationCount> primitives{};
  std::array<Symbol, 4> quotient{};
  Symbol equality{};  // in the type of the quotient's `lift`
};

class VEnv {
 public:
  class Mark {
    friend class VEnv;
    std::size_t constants_ = 0;
    std::size_t equations_ = 0;
    std::uint32_t terms_ = 0;
    Builtins builtins_;
  };

  VEnv();
  VEnv(const VEnv&) = delete;
  VEnv& operator=(const VEnv&) = delete;

  Budget& budget() { return budget_; }
  Terms& terms() { return terms_; }
  LevelOrder& order() { return order_; }
  [[nodiscard]] Epoch epoch() const { return epoch_; }

  // One more than the number of names that were taken before this one; zero if it is free.
  [[nodiscard]] std::uint32_t position(Symbol name) const {
    return raw(name) < positions_.size() ? positions_[raw(name)] : 0;
  }
  [[nodiscard]] bool is_taken(Symbol name) const { return position(name) != 0; }
  // Null if the name is free or blocked.
  [[nodiscard]] const VConstant* find(Symbol name) const;
  [[nodiscard]] const Family* family(Symbol name) const;
  [[nodiscard]] const VDefEq& equation(EquationId id) const { return equations_.at(raw(id)); }
  [[nodiscard]] const Builtins& builtins() const { return builtins_; }
  [[nodiscard]] std::size_t constant_count() const { return constants_.size(); }
  [[nodiscard]] std::size_t equation_count() const { return equations_.size(); }

  // Each of these begins a new epoch.
  // Frees the terms that the environment does not hold. No other handle may be used again.
  void collect();
  // Saves the present state, and returns to the last one saved. Both free terms as `collect` does.
  void push();
  void pop();

  // Returns to the state at its creation unless it is committed. It frees no term.
  class Transaction {
   public:
    explicit Transaction(VEnv& env) : env_(env), start_(env.mark()) { ++env.transactions_; }
    ~Transaction() {
      --env_.transactions_;
      if (!committed_) env_.rewind(start_);
    }
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    void commit() { committed_ = true; }

   private:
    VEnv& env_;
    Mark start_;
    bool committed_ = false;
  };

 private:
  friend class Declarer;
  friend class Rules;  // which only sets `has_conjectured_`

  void add(VConstant constant);
  VConstant& edit(Symbol name);
  // Enters in the account of `name` each constant of `terms`, and Nat for a numeral.
  void add_uses(Symbol name, std::span<const VExpr> terms);
  EquationId add(const VDefEq& equation);
  [[nodiscard]] Mark mark() const;
  void rewind(const Mark& mark);

  Budget budget_;
  Terms terms_{budget_};
  LevelOrder order_{terms_};
  Epoch epoch_;
  std::deque<VConstant> constants_;
  std::vector<std::uint32_t> positions_;
  std::vector<VDefEq> equations_;
  Builtins builtins_;
  std::size_t settled_constants_ = 0;  // those whose terms no longer move
  std::size_t settled_equations_ = 0;
  std::vector<Mark> saved_;
  std::size_t transactions_ = 0;
  bool declaring_ = false;
  bool has_conjectured_ = false;  // for good: such a step may be reused, or kept as an equation
  Table visited_{256};            // within one call of `add_uses`
};

}  // namespace leantwin::spec
