// An audit in words, the same for the terminal and for a page.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "fuzz/audit/audit.h"
#include "fuzz/report/page.h"

namespace leantwin::fuzz {

// The claim of `False` that matters most, or null. An unsafe one is no claim at all.
const FalseClaim* main_claim(const Audit& audit);

// The answer, with the declaration's name in its message.
Answer placed_answer(const FileAnswer& file);

// Whether the spec derives a statement of `False` from allowed axioms alone.
bool proves_false(const Audit& audit);

// The result in one sentence.
std::string conclusion(const Audit& audit);

// The claims of `False`, the axioms and the unusual names. A label is given once for its lines.
std::vector<Exhibit> audit_facts(const Audit& audit);

// The rule, the premise, the path, the subterm, its context and the two terms that differ.
std::vector<Exhibit> rejection_facts(const Rejection& rejection);

// `labels` names each of Audit::others. `command` reproduces the audit.
Page audit_page(const Audit& audit, const std::string& file, std::span<const std::string> labels,
                const std::string& command);

}  // namespace leantwin::fuzz
