// A checker stops at the first fault, so edits to a rejected declaration can pile up others behind
// it, and the result would no longer catch a kernel that misses the first. To prevent that, the
// faulty subterm `t` is wrapped as `fault T t`. Such a marked file stands for two: one with `t`
// there, which must still be rejected, and one with a postulated `T`, which must be accepted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fuzz/reduce/reduce.h"

namespace leantwin::fuzz {

// Marks the smallest subterm of the last declaration whose repair makes `is_valid` hold, if any.
std::optional<std::vector<Declaration>> with_fault_marked(TermStore& terms,
                                                          std::span<const Declaration> declarations,
                                                          std::span<const Declaration> prelude,
                                                          const Predicate& is_valid);

// The head of the marked subterm, or null. While it stays alike, the fault is still the file's own.
Expr marked_head(TermStore& terms, std::span<const Declaration> marked);

std::vector<Declaration> with_fault_restored(TermStore& terms, std::span<const Declaration> marked);
std::vector<Declaration> with_fault_repaired(TermStore& terms, std::span<const Declaration> marked);

}  // namespace leantwin::fuzz
