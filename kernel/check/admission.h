#pragma once

#include <optional>
#include <vector>

#include "kernel/check/environment.h"
#include "kernel/check/machine.h"
#include "kernel/check/names.h"

namespace leantwin::kernel {

enum class Trust : bool { check, assume };

// What is left to do for a definition that has been admitted: nothing in it changes the
// environment, so it can be done later, on any thread.
struct Obligation {
  Levels params;
  Visibility visibility;
};

struct Admitted {
  Verdict verdict;  // final unless there is an obligation
  std::optional<Obligation> obligation;
};

// The part of checking that must go in order: it adds each declaration's constants, and does at
// once whatever later ones rely on, which is inductive types, the quotient and the primitives.
class Admission {
 public:
  Admission(Environment& environment, Machine& machine)
      : environment_(environment), machine_(machine), arithmetic_(environment) {}

  Admitted admit(const Declaration& declaration, Trust trust);

  // Its literals settle what strings mean, whatever its verdict. `admit` calls this itself.
  void note_literals(const Declaration& declaration);

  // Takes the names of a declaration that is not to be used.
  void block(const Declaration& declaration, Reason doubt = Reason::none);

  // For an unsafe or partial definition, which may use itself and the rest of its mutual block
  // (S08): what it sees, once all of those have been admitted.
  [[nodiscard]] std::optional<Visibility> mutual_visibility(const Definition& definition) const;

  [[nodiscard]] std::vector<Name> assumed_primitives() const { return arithmetic_.assumed(); }

 private:
  Admitted admit(const Definition& definition, Trust trust);
  Verdict admit(const QuotRecord& record);
  Verdict admit(const InductiveBlock& block);
  void check_name(Name name) const;
  void assume_types(const InductiveBlock& block);

  Environment& environment_;
  Machine& machine_;
  Arithmetic arithmetic_;
};

// Throws Failure.
void discharge(Machine& machine, const Definition& definition, const Obligation& obligation);

inline bool spoils_dependants(const Verdict& verdict) {
  return verdict.outcome() == Outcome::reject || verdict.reason == Reason::depends_on_failure;
}

Verdict skipped_for(Name failed);

}  // namespace leantwin::kernel
