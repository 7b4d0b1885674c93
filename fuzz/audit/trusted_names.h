// Kernels and readers give some names a meaning without looking at their definitions.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "fuzz/support/name_search.h"
#include "fuzz/support/selection.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

class TrustedNames {
 public:
  // The document must outlive this.
  TrustedNames(TermStore& terms, const Document& document);

  // Each such name that the declaration at `position` does not define as Lean does, with how it
  // differs. `spec` has just been given that declaration.
  std::vector<Exhibit> unusual_at(translate::SpecChecker& spec, std::size_t position) const;

 private:
  [[nodiscard]] std::string difference(translate::SpecChecker& spec,
                                       const FoundConstant& constant) const;

  TermStore& terms_;
  const Document& document_;
  std::vector<Declaration> prelude_;
  DependencyIndex prelude_index_;
};

}  // namespace leantwin::fuzz
