// Blind changes to one place in a declaration, which may be any at all.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fuzz/generators/catalogue.h"
#include "fuzz/generators/entropy.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz::gen {

// Off by one, or by a power of two at which a packed field would wrap.
std::uint32_t near_count(Entropy& entropy, std::uint32_t count);

// Each method says whether it found a place.
class Editor {
 public:
  // `donors` are terms to splice from; with none, a declaration is spliced with itself.
  Editor(TermStore& store, Entropy& choices, std::vector<Expr> donors = {})
      : terms(store), entropy(choices), donors_(std::move(donors)) {}

  TermStore& terms;
  Entropy& entropy;

  // edits.cpp: the faults that lie in one node of a term.
  bool edit_terms(std::span<Expr* const> slots, Fault fault);
  bool edit_terms(Declaration& declaration, Fault fault);
  // A subterm of a donor, or of `fallback`.
  Expr donation(Expr fallback);

  // forgery.cpp: those that lie in a record.
  bool edit_records(Declaration& declaration, Fault fault);

 private:
  std::vector<Expr> donors_;
};

}  // namespace leantwin::fuzz::gen
