// An inductive block with its parameters fixed as free variables, and each nested occurrence made
// a member of its own: the form in which it is checked, and from which its recursors are built.
#pragma once

#include <optional>
#include <vector>

#include "kernel/check/failure.h"
#include "kernel/check/scope.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {

// A field of type `∀ binders, member indices`.
struct Recursion {
  std::vector<Expr> binders;
  std::size_t member;
  std::vector<Expr> indices;
};

struct Field {
  Expr variable;
  bool is_proof = false;

  std::optional<Recursion> recursion{};
};

struct Variant {
  Name name;
  Expr constructor;  // applied to its parameters
  Expr written;      // its type after them
  Expr type{};       // the same without metadata, once the nested members are known
  std::vector<Field> fields{};
  std::vector<Expr> indices{};
};

struct Member {
  ConstantId inductive{};
  Expr applied{};  // the type, applied to its parameters
  // For a nested occurrence, a free variable and not a temporary constant, so that no term of the
  // file can name it or capture its name (N03, N04). Otherwise `applied`. The copies of one
  // occurrence that a stated recursor asks for share theirs.
  Expr stand_in{};
  std::vector<Expr> indices{};
  std::vector<Variant> variants{};
};

// A lenient derivation passes over faults, to give the records of a kernel that missed them.
enum class Strictness : bool { lenient, strict };

struct Family {
  Scope& scope;
  Environment& environment;
  const InductiveBlock& block;
  Strictness strictness;
  Levels levels{};
  std::vector<Expr> params{};
  Value sort = Value::none;  // the level of every member
  std::vector<Member> members{};
  // The types, as written, of the constructors' binders that mention the block. Lean counts a
  // parameter too, though its type then converts to one without the block.
  std::vector<Expr> recursive_binders{};
  bool is_reflexive = false;
  bool large_elim = false;
  bool has_rules = true;
  bool k = false;

  [[nodiscard]] bool is_strict() const { return strictness == Strictness::strict; }
  [[nodiscard]] bool is_recursive() const { return !recursive_binders.empty(); }
  [[nodiscard]] bool is_unsafe() const { return block.types.front().is_unsafe; }
  [[nodiscard]] const Constant& constant(const Member& member) const {
    return environment[member.inductive];
  }

  void require(bool condition, Reason reason, std::string_view message, Name name,
               std::initializer_list<Evidence> evidence = {}) const {
    if (!condition && is_strict()) fail(reason, message, name, evidence);
  }

  // Adds a constant, which the machine then sees.
  ConstantId add(Constant constant) const;

  // The first member that a constant or a free variable stands for.
  [[nodiscard]] std::optional<std::size_t> member_at(Expr head) const;
  [[nodiscard]] bool occurs_in(Expr term) const;

  // Opens the indices of `type`, which follows a member's parameters, and gives its level.
  Value open_indices(Member& member, Expr type, Name name) const;
  // A variable for the binder `pi`, at `domain` without its annotations.
  [[nodiscard]] Expr declare(Expr pi, Expr domain) const;
};

// Each step throws Failure, and they run in this order.
void check_layout(const Family& family);                  // layout.cpp
void declare_types(Family& family);                       // headers.cpp
void add_nested_members(Family& family);                  // nested.cpp
void check_constructors(Family& family);                  // constructors.cpp
void follow_stated_hypotheses(Family& family);            // choices.cpp
void decide_features(Family& family);                     // features.cpp
std::vector<Recursor> declare_recursors(Family& family);  // recursors.cpp
// records.cpp
InductiveBlock with_derived_records(const Family& family, std::vector<Recursor> recursors);
void check_records(const Family& family, const std::vector<Recursor>& recursors);

Expr without_metadata(TermStore& terms, Expr term);
// The head and arguments, through any metadata around the head or a partial application.
Spine spine_below_metadata(Expr term);

// The record that a type lists under this name.
const Constructor* find_constructor(const InductiveBlock& block, Name name);

}  // namespace leantwin::kernel
