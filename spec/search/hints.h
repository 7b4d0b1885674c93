// What the search knows about each constant: which equations to try, and when. A wrong hint can
// lose a derivation and cannot make one.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "spec/trusted/environment.h"

namespace leantwin::spec {

struct Unfolding {
  EquationId whole{};    // c ≡ λΔ. e
  EquationId applied{};  // λΔ. c Δ ≡ λΔ. e
  std::uint32_t arity = 0;
  std::uint32_t height = 0;  // of two definitions, the higher is unfolded first
  std::optional<Operation> operation{};
  bool is_eager = false;  // as an argument, it asks for arithmetic on terms with variables

  [[nodiscard]] bool is_abbreviation() const { return height == UINT32_MAX && !operation; }
};

// It has no equation: proof irrelevance makes it equal to its proof.
struct Theorem {};

// A constructor, or Quot.mk.
struct Introduction {};

// An equation whose binders are an eliminator's shared arguments and then a constructor's fields.
struct Rewrite {
  Symbol constructor{};
  std::uint32_t num_params = 0;
  std::uint32_t num_fields = 0;
  EquationId equation{};
};

// A recursor, a projection, Quot.lift or Quot.ind.
struct Eliminator {
  Symbol subject{};
  std::uint32_t shared = 0;
  std::uint32_t major = 0;
  std::optional<std::uint32_t> field{};  // of a projection
  std::vector<Rewrite> rewrites{};

  // Null unless a constructor with so many arguments makes it compute.
  [[nodiscard]] const Rewrite* rewrite_for(Symbol constructor, std::size_t num_args) const {
    for (const Rewrite& rewrite : rewrites)
      if (rewrite.constructor == constructor && rewrite.num_params + rewrite.num_fields == num_args)
        return &rewrite;
    return nullptr;
  }
};

// How a term that is no constructor application can be made one.
enum class Expansion : std::uint8_t { none, eta, irrelevance };

// A type with one constructor.
struct Structure {
  Symbol constructor{};
  Symbol cases{};
  std::uint32_t num_params = 0;
  std::uint32_t num_indices = 0;
  bool is_proposition = false;
  bool has_projections = true;
  std::vector<Symbol> projections{};  // none for a field that cannot be projected at every level
  Expansion expansion = Expansion::none;
  EquationId eta{};
};

// Why a failure that involves a constant may not be the input's fault.
enum class Obstacle : std::uint8_t {
  none,
  declined,      // its value is missing
  native,        // it stands for running compiled code
  unrecognised,  // arithmetic without its equations
  opaque_proofs  // a type whose proofs block reduction although they are all equal (D02)
};

struct Hint {
  std::variant<std::monostate, Unfolding, Theorem, Introduction, Eliminator, Structure> role{};
  Obstacle obstacle = Obstacle::none;
};

class Hints {
 public:
  explicit Hints(const VEnv& env) : env_(env) {}

  const Hint& operator[](Symbol name) const {
    const std::uint32_t position = env_.position(name);
    return hints_[position < hints_.size() ? position : 0];
  }
  template <class Role>
  [[nodiscard]] const Role* find(Symbol name) const {
    return std::get_if<Role>(&(*this)[name].role);
  }

  Hint& edit(Symbol name) {
    const std::uint32_t position = env_.position(name);
    require(position != 0);
    if (position >= hints_.size()) hints_.resize(position + std::size_t{1});
    return hints_[position];
  }
  void add_rewrite(Symbol eliminator, const Rewrite& rewrite) {
    std::get<Eliminator>(edit(eliminator).role).rewrites.push_back(rewrite);
    added_.push_back({env_.position(eliminator), rewrite.equation});
  }

  // Forgets what the environment no longer holds.
  void trim() {
    for (; !added_.empty() && raw(added_.back().equation) >= env_.equation_count();
         added_.pop_back())
      std::get<Eliminator>(hints_[added_.back().position].role).rewrites.pop_back();
    if (hints_.size() > env_.constant_count()) hints_.resize(env_.constant_count() + 1);
  }

 private:
  struct Added {
    std::uint32_t position;
    EquationId equation;
  };

  const VEnv& env_;
  std::vector<Hint> hints_{1};  // by position in the environment
  std::vector<Added> added_;
};

}  // namespace leantwin::spec
