// The occurrences of subterms in one declaration, and the ways to replace one.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

struct Site {
  Expr term;
  std::optional<std::size_t> parent;  // the index of another site
  std::size_t slot;                   // which child it is; for a root, which of `term_slots`
  bool is_bound = false;              // by its parent
  bool is_first = true;               // of the occurrences of this node
};

enum class Occurrences : bool { first_only, all };

// In preorder.
std::vector<Site> sites_of(Declaration declaration, Occurrences occurrences);

// The lambdas, pis and lets whose scope it is in, outermost first.
std::vector<Expr> binders_above(std::span<const Site> sites, std::size_t site);

// Puts `term` at that one site of the declaration.
void substitute_at(TermStore& terms, Declaration& declaration, std::span<const Site> sites,
                   std::size_t site, Expr term);

}  // namespace leantwin::fuzz
