// An audit in words, the same for the terminal and for a page.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "fuzz/audit/audit.h"

namespace leantwin::fuzz {

// The answer, with the declaration's name in its message.
Answer placed_answer(const FileAnswer& file);

// The claims of `False`, the axioms and the unusual names. A label is given once for its lines.
std::vector<Exhibit> audit_facts(const Audit& audit);

struct ShownClaims {
  std::vector<const AuditedClaim*> claims;
  std::size_t left_out;
};
// All that were asked about by name. Of a whole input, at most so many of those that are not
// proved, the worst first, and then of its theorems.
ShownClaims claims_to_show(const Audit& audit, std::size_t most);

// As "theorem s, in Sorry".
std::string claim_title(const AuditedClaim& claim);
// Its statement and axioms, and each thing that is wrong with it.
std::vector<Exhibit> claim_facts(const AuditedClaim& claim);

// The rule, the premise, the path, the subterm, its context and the two terms that differ.
std::vector<Exhibit> rejection_facts(const Rejection& rejection);

}  // namespace leantwin::fuzz
