// What the two verdicts on one declaration amount to.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/compare/claims.h"
#include "kernel/term/verdict.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

enum class Class : std::uint8_t {
  agree,
  unsound,     // the kernel accepted what the spec rejects, or a contradiction
  incomplete,  // the kernel refused something that has a derivation
  known,       // the same, where the derivation needed a documented gap between Lean and its theory
  undecided,   // a checker declined
  crash,       // a checker crashed or timed out
  refuted,     // the verdicts do not diverge, but the spec refuted an answer of the kernel
  skipped,     // unsafe, partial, or dependent on a failure
};

std::string_view to_string(Class kind);
std::optional<Class> parse_class(std::string_view name);
std::span<const Class> all_classes();

// Whether it is a finding: unsound, incomplete, crash or refuted.
bool is_divergence(Class kind);

// What one checker made of one declaration.
struct Answer {
  Verdict verdict{};
  bool crashed = false;  // or timed out; the verdict is then a decline whose message says how

  static Answer crash(std::string how);
};

// "accept", "reject (argument-mismatch)", "crash" and so on.
std::string to_string(const Answer& answer);

struct Comparison {
  Answer kernel{};
  Answer spec{};
  std::optional<translate::KnownGap> gap{};  // that the spec's derivation needed
  ClaimReport claims{};
  std::optional<translate::Contradiction> contradiction{};  // for which the kernel has to answer

  // The spec's side of this, against another checker's answer.
  [[nodiscard]] Comparison with_kernel(Answer other) const {
    return {std::move(other), spec, gap, {}, contradiction};
  }
};

// Only a derivation excuses a divergence. An acceptance that the spec has not derived is `unsound`
// or `undecided`, and that of a contradiction is `unsound` whatever the spec said.
Class classify(const Comparison& comparison);

// Tells, over one run of declarations, which contradictions the kernel has to answer for: not those
// that rest on something that it declined, nor those that only an import can have let in.
class Blame {
 public:
  enum class Imports : bool { checked, trusted };  // by the kernel

  explicit Blame(Imports imports) : imports_(imports) {}

  // Takes each comparison in turn, and clears a contradiction that is excused.
  void assign(Name declaration, Comparison& comparison);

  [[nodiscard]] std::size_t size() const { return declined_.size(); }
  void truncate(std::size_t size) { declined_.resize(size); }

 private:
  struct Declined {
    std::string name{};
    bool by_kernel = false;  // or else by the spec alone
  };

  Imports imports_;
  std::vector<Declined> declined_;
};

}  // namespace leantwin::fuzz
