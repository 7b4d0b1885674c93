// A definition put to the kernel through its library interface, which takes what no file can say.
#pragma once

#include "fuzz/compare/comparer.h"

namespace leantwin::fuzz {

// Whether the value has the stated type, by the kernel's answers to queries. An answer that the
// spec refutes is a rejection. Nothing is declared.
Verdict typing_by_queries(TermStore& terms, Comparer& comparer, const Definition& definition);

}  // namespace leantwin::fuzz
