// Declarations as records: their terms, their likeness, and the fields that a checker derives.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

// Each signature, and each place that holds a term.
std::vector<Signature*> signatures_of(Declaration& declaration);
std::vector<Expr*> term_slots(Declaration& declaration);

// A theorem becomes a definition. A quotient record stays as it is.
void mark_unsafe(Declaration& declaration);

// Equal, but for the names and annotations of binders.
bool alike(const Declaration& left, const Declaration& right);

// A list of declarations, apart from the built-in prelude if it begins with that.
struct OnPrelude {
  std::vector<Declaration> prelude{};  // all of it, or none
  std::vector<Declaration> own{};
};

OnPrelude split_off_prelude(TermStore& terms, std::vector<Declaration> declarations);

// The block with no recursor and no redundant field.
InductiveBlock bare(InductiveBlock block);

// Clears each record and field that is just as the kernel would derive it on top of `prelude`, so
// that what stays written is what is unusual. Exporter::standalone is the inverse.
std::vector<Declaration> without_derived(TermStore& terms,
                                         std::span<const Declaration> declarations,
                                         std::span<const Declaration> prelude = {});

}  // namespace leantwin::fuzz
