// What has been derived. As with a theorem in HOL Light, only Rules can make a value of these
// types.
#pragma once

#include <cstdint>

#include "spec/trusted/environment.h"

namespace leantwin::spec {

// ⊢ Γ ok, in the environment of its epoch.
class Context {
 public:
  [[nodiscard]] VTypes types() const { return types_; }
  bool operator==(const Context&) const = default;

 private:
  friend class Rules;
  friend class Judgment;
  Context(Epoch epoch, VTypes types) : epoch_(epoch), types_(types) {}

  Epoch epoch_;
  VTypes types_;
};

// A place in Rules::trace.
enum class StepId : std::uint32_t {};

// Bits that the search may put on a judgment, and that pass from premises to conclusions. They tell
// what a derivation needed. No rule reads them.
enum class Marks : std::uint8_t { none };

constexpr Marks operator|(Marks left, Marks right) {
  return static_cast<Marks>(raw(left) | raw(right));
}

// Γ ⊢ lhs ≡ rhs : type, in the environment of its epoch, with `level_count` or more parameters.
class Judgment {
 public:
  [[nodiscard]] Context context() const { return {epoch_, types_}; }
  [[nodiscard]] VExpr lhs() const { return lhs_; }
  [[nodiscard]] VExpr rhs() const { return rhs_; }
  [[nodiscard]] VExpr type() const { return type_; }
  [[nodiscard]] bool is_typing() const { return lhs_ == rhs_; }
  [[nodiscard]] std::uint32_t level_count() const { return level_count_; }
  // This is Γ ⊢ λΔ. e ≡ λΔ'. e' : ∀Δ. β, where Δ has this length and Γ, Δ ⊢ e ≡ e' : β holds too.
  [[nodiscard]] std::uint32_t binders() const { return binders_; }
  [[nodiscard]] StepId step() const { return step_; }
  [[nodiscard]] Marks marks() const { return marks_; }
  [[nodiscard]] Judgment marked(Marks marks) const {
    Judgment result = *this;
    result.marks_ = marks_ | marks;
    return result;
  }

 private:
  friend class Rules;
  Judgment(Context context, VExpr lhs, VExpr rhs, VExpr type)
      : epoch_(context.epoch_), types_(context.types_), lhs_(lhs), rhs_(rhs), type_(type) {}

  Epoch epoch_;
  VTypes types_;
  VExpr lhs_;
  VExpr rhs_;
  VExpr type_;
  std::uint16_t level_count_ = 0;
  std::uint16_t binders_ = 0;
  StepId step_{};
  Marks marks_{};
};

// Γ ⊢ type : Sort ℓ for some ℓ, which is not known.
class IsType {
 public:
  [[nodiscard]] Context context() const { return context_; }
  [[nodiscard]] VExpr type() const { return type_; }

 private:
  friend class Rules;
  IsType(Context context, VExpr type) : context_(context), type_(type) {}

  Context context_;
  VExpr type_;
};

}  // namespace leantwin::spec
