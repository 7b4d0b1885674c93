// Reads the account that the spec's environment keeps of each constant.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "translate/spec_checker.h"
#include "translate/workspace.h"

namespace leantwin::translate {

class Accounts {
 public:
  using Constants = std::vector<spec::Symbol>;

  explicit Accounts(const Workspace& workspace)
      : workspace_(workspace), env_(workspace.theory.env()) {}

  // Whether later declarations may rest on it: it is a constant, or it was declined.
  [[nodiscard]] bool has(spec::Symbol name) const;
  // Those constants that the declaration's terms mention, through literals and projections too.
  [[nodiscard]] Constants mentioned_in(const Declaration& declaration) const;

  // What the constants of one declaration assume themselves, and use outside it.
  [[nodiscard]] Entry entry(const Constants& own) const;
  [[nodiscard]] Account account(const Constants& roots) const;
  [[nodiscard]] std::vector<Name> path(spec::Symbol from, spec::Symbol to) const;
  [[nodiscard]] std::vector<Name> names(const Constants& constants) const;

  // Whether it is `propext`, `Classical.choice` or `Quot.sound`, and says what Lean's says.
  [[nodiscard]] bool is_standard_axiom(spec::Symbol name) const;

 private:
  struct Reached {
    spec::Symbol name;
    std::size_t from;  // a place in the same list, or its own for a root
  };

  [[nodiscard]] spec::Basis basis(spec::Symbol name) const;
  [[nodiscard]] Constants uses(spec::Symbol name) const;
  template <class Enter>
  [[nodiscard]] std::vector<Reached> reach(const Constants& roots, const Enter& enters) const;
  void add_assumptions(spec::Symbol name, std::vector<Assumption>& assumptions) const;

  Workspace workspace_;
  spec::VEnv& env_;
};

}  // namespace leantwin::translate
