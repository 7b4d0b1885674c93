// Puts candidates to the target, until one is a proof of `False` or the budget is spent.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>

#include "fuzz/escalate/escalate.h"
#include "fuzz/escalate/refuter.h"
#include "fuzz/reduce/false_proof.h"

namespace leantwin::fuzz::escalate {

Declarations operator+(Declarations front, std::span<const Declaration> back);

// Declarations are given as they follow the base and the lemmas, and are sent with just those
// lemmas and earlier declarations that the last one needs.
class Attempts {
 public:
  Attempts(Workbench& bench, const FalseProofs& proofs, const Predicate& target_accepts,
           const EscalationLimits& limits);

  [[nodiscard]] Workbench& bench() const { return bench_; }
  [[nodiscard]] bool is_over() const;
  [[nodiscard]] const std::optional<Declarations>& proof() const { return proof_; }

  [[nodiscard]] Declarations needed_by_last(const Declarations& declarations) const;
  bool is_accepted(const Declarations& declarations);

  // Adds `theorem inconsistent : False := proof`.
  void conclude(const Declarations& declarations, Expr proof);
  // Concludes with what `build` makes of each of many samples. It may throw NoWay.
  void conclude_from_samples(const Declarations& declarations,
                             const std::function<Expr(Sampler&)>& build);

  // If the target accepts them, looks for a counterexample to the type of the last, which is a
  // definition. Tells whether the target did.
  bool refute_last(const Declarations& declarations);

 private:
  bool ask(const Declarations& candidate);

  Workbench& bench_;
  const FalseProofs& proofs_;
  const Predicate& target_accepts_;
  std::size_t tests_left_;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
  std::optional<Declarations> proof_;
};

}  // namespace leantwin::fuzz::escalate
