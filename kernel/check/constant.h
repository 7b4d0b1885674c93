// What the kernel knows of a constant. Every count and flag here was derived, never read.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/check/failure.h"
#include "kernel/term/declaration.h"
#include "kernel/term/verdict.h"

namespace leantwin::kernel {

inline ConstantId operator+(ConstantId id, std::size_t count) {
  return static_cast<ConstantId>(static_cast<std::size_t>(id) + count);
}

enum class ConstantKind : std::uint8_t {
  opaque,  // an axiom too
  definition,
  theorem,
  inductive,
  constructor,
  recursor,
  quot_type,
  quot_constructor,
  quot_lift,
  quot_induction,
  blocked,  // holds the name of a declaration that was rejected or skipped
};

// What a constant that the kernel treats specially has been shown to be. See names.h.
enum class Role : std::uint8_t {
  none,
  nat,
  nat_zero,
  nat_succ,
  equality,
  eager,  // a hint, which changes only the order of conversion
  add,
  sub,
  mul,
  pow,
  beq,
  ble,
  div,
  mod,
  gcd,
  shift_left,
  shift_right,
  land,
  lor,
  lxor,
};

inline bool is_arithmetic(Role role) {
  return role >= Role::add;
}

struct InductiveInfo {
  std::uint32_t num_params = 0;
  std::uint32_t num_indices = 0;
  ConstantId first_constructor{};
  std::uint32_t num_constructors = 0;
  ConstantId first_in_block{};
  std::uint32_t block_size = 0;
  Level sort{};
  bool has_projections = false;
  bool has_eta = false;
  bool is_prop = false;      // at all levels
  bool is_complete = false;  // its constructors have been declared
  Features stated{};
};

struct ConstructorInfo {
  ConstantId owner{};
  std::uint32_t index = 0;
  std::uint32_t num_params = 0;
  std::uint32_t num_fields = 0;
  std::vector<bool> is_used{};  // of a structure's fields: whether the rest of its type mentions it
};

struct RecursorInfo {
  ConstantId major_type{};
  std::uint32_t num_leading = 0;  // parameters, motives and minor premises
  std::uint32_t major_position = 0;
  bool k = false;
  // By constructor index, each without its binders for the leading arguments and the fields. A
  // type that states that it has no large elimination has none.
  std::vector<Expr> rules{};
};

// The heights of definitions whose hints give none.
inline constexpr std::uint32_t kOpaqueHeight = 0;
inline constexpr std::uint32_t kAbbreviationHeight = UINT32_MAX;

inline bool is_regular(std::uint32_t height) {
  return height != kOpaqueHeight && height != kAbbreviationHeight;
}

struct Constant {
  Name name{};
  Levels params{};
  Expr type{};
  Expr value{};              // null unless it unfolds
  std::uint32_t height = 0;  // the greater unfolds first
  ConstantKind kind = ConstantKind::opaque;
  Role role = Role::none;
  bool role_is_assumed = false;
  Safety safety = Safety::safe;
  // A failure that met this constant may be our shortcoming, and is declined for this reason.
  Reason doubt = Reason::none;
  RecursorInfo recursor{};
  ConstructorInfo constructor{};
  InductiveInfo inductive{};
};

// Among the arguments of a recursor, or of an eliminator of the quotient.
inline std::size_t major_position(const Constant& eliminator) {
  constexpr std::size_t kOfLift = 5;
  constexpr std::size_t kOfInduction = 4;
  if (eliminator.kind == ConstantKind::recursor) return eliminator.recursor.major_position;
  return eliminator.kind == ConstantKind::quot_lift ? kOfLift : kOfInduction;
}

// Declines if the constant was declined: then nothing shows that it is not what its name says.
inline void require_decided(const Constant& constant) {
  if (constant.doubt != Reason::stuck_on_declined) return;
  fail(Reason::stuck_on_declined, "it needs {}, which was declined", constant.name);
}

}  // namespace leantwin::kernel
