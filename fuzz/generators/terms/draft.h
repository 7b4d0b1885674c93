// A case under construction.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "fuzz/generators/generator.h"
#include "fuzz/generators/hostile/loop_shapes.h"
#include "fuzz/generators/model/model.h"
#include "fuzz/support/selection.h"
#include "kernel/io/olean/renaming.h"

namespace leantwin::fuzz::gen {

using io::olean::renamed;
using io::olean::Renaming;

struct Typed {
  Expr term{};
  Expr type{};
};

// A type that a block may nest in: the parameter `carrier` is a sort, or a function into one.
struct Container {
  Name name;
  std::size_t carrier;
};

// What terms may be built from.
struct Vocabulary {
  std::vector<const Family*> families{};
  std::vector<Container> containers{};
  std::vector<Name> constants{};
};

// What comes before every case.
struct Prelude {
  // Teaches the declarations to `model`. They must outlive this.
  Prelude(Model& model, std::span<const Declaration> list);

  std::span<const Declaration> declarations;
  DependencyIndex index;
  Vocabulary vocabulary{};
  std::vector<LoopShape> loops;
};

class Draft {
 public:
  Draft(Model& knowledge, Entropy& choices, const Prelude& base, Name root);

  Model& model;
  TermStore& terms;
  Entropy& entropy;
  const Prelude& prelude;
  Vocabulary own{};  // what this case has declared

  Case result{};
  FeatureSet enabled{};
  std::optional<Fault> planned{};
  std::vector<Name> level_params{};  // every declaration has all of them
  Renaming new_names{};              // that constants take when the case is finished
  Collisions collisions{};

  // The variables of the declaration in hand. It will bind its hypotheses outermost; those in
  // `scope` are bound by the terms around the one that is being built.
  Exprs hypotheses{};
  Exprs scope{};
  // In a block, and in a finished declaration, nothing can be added to the hypotheses or declared
  // just before: see Sealed.
  bool sealed = false;

  // Whether the feature is enabled. If it is, the case is recorded as using it.
  bool use(Feature feature);
  // The case uses the feature, and is thrown away if that is not allowed.
  void need(Feature feature) { result.features.insert(feature); }
  // True once, if this is the planned fault: the caller must then make it.
  bool strike(Fault fault, Validity validity = Validity::unknown);
  // The case may be invalid, though it has no fault.
  void doubt();

  Name fresh_name(std::string_view stem);
  Level one() { return terms.succ(Level()); }
  Expr prop() { return terms.sort(Level()); }

  // A term of any type at all: a new hypothesis or axiom, applied to the variables that it needs.
  Expr assume(Expr type);
  // A variable of the declaration, not applied to anything.
  Expr hypothesis(Expr type);
  // Declares a constant for a term that may be open, and gives the term that stands for it. With
  // no term it is an axiom. The draft is not sealed.
  Expr define(Typed typed, DefinitionKind kind = DefinitionKind::definition);
  // Declares that the term has the type, and starts on the next declaration.
  void conclude(Typed typed, std::optional<DefinitionKind> kind = std::nullopt);
  // Adds a declaration, for the model too.
  void emit(Definition definition);
  // Removes all but the axiom that Sealed speaks of. The model still knows them.
  std::vector<Declaration> take_declarations();
  // Whether the first declaration is the axiom that Sealed speaks of.
  [[nodiscard]] bool has_universal_axiom() const { return !universal_axiom_.is_anonymous(); }

 private:
  Expr universal_axiom(Level level);
  Exprs without_values(const Exprs& locals) const;
  DefinitionKind some_kind(Expr type);

  Name root_;
  Name universal_axiom_{};
  std::size_t names_ = 0;
};

// Keeps variables in scope for as long as it lives.
class Scope {
 public:
  explicit Scope(Draft& draft) : draft_(draft), size_(draft.scope.size()) {}
  ~Scope() { draft_.scope.resize(size_); }
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  Expr add(Expr local) { return draft_.scope.emplace_back(local); }
  Expr bind(Expr type, Expr value = {}) { return add(draft_.model.local(type, value)); }

 private:
  Draft& draft_;
  std::size_t size_;
};

// While it lives only `visible` is in scope, nothing is defined, and `assume` applies one axiom,
// which inhabits every type.
class Sealed {
 public:
  explicit Sealed(Draft& draft, Exprs visible = {})
      : draft_(draft),
        hypotheses_(std::exchange(draft.hypotheses, {})),
        scope_(std::exchange(draft.scope, std::move(visible))),
        was_sealed_(std::exchange(draft.sealed, true)) {}
  ~Sealed() {
    draft_.hypotheses = std::move(hypotheses_);
    draft_.scope = std::move(scope_);
    draft_.sealed = was_sealed_;
  }
  Sealed(const Sealed&) = delete;
  Sealed& operator=(const Sealed&) = delete;

 private:
  Draft& draft_;
  Exprs hypotheses_;
  Exprs scope_;
  bool was_sealed_;
};

// While it lives the declaration in hand has other level parameters, and may come before any that
// the case has made.
class Elsewhere {
 public:
  Elsewhere(Draft& draft, std::vector<Name> level_params)
      : draft_(draft),
        own_(std::exchange(draft.own, {})),
        level_params_(std::exchange(draft.level_params, std::move(level_params))) {}
  ~Elsewhere() {
    draft_.own = std::move(own_);
    draft_.level_params = std::move(level_params_);
  }
  Elsewhere(const Elsewhere&) = delete;
  Elsewhere& operator=(const Elsewhere&) = delete;

 private:
  Draft& draft_;
  Vocabulary own_;
  std::vector<Name> level_params_;
};

// One way to build something. It may fail, and then returns an empty result.
template <class Result, class... Args>
struct Move {
  std::size_t weight;
  Result (*make)(Draft&, Args...);
  std::optional<Feature> feature{};
};

// The result of the first of a few random enabled moves that succeeds. Some move needs no feature.
template <class Moves, class... Args>
auto attempt(Draft& draft, const Moves& moves, int tries, const Args&... args) {
  const auto weight = [&](const auto& move) {
    return !move.feature || draft.enabled.contains(*move.feature) ? move.weight : 0;
  };
  decltype(std::begin(moves)->make(draft, args...)) result{};
  while (!result && tries-- > 0) {
    const auto& move = draft.entropy.weighted(moves, weight);
    result = move.make(draft, args...);
    if (result && move.feature) draft.use(*move.feature);
  }
  return result;
}

}  // namespace leantwin::fuzz::gen
