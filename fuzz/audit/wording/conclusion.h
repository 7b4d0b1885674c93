// The last line of an audit. The text, the page, the JSON and `--strict` all take it from here.
#pragma once

#include <string>
#include <string_view>

#include "fuzz/audit/audit.h"
#include "fuzz/report/page.h"

namespace leantwin::fuzz {

struct Conclusion {
  std::string text;
  Tone tone;     // good only if `gate` accepts
  Outcome gate;  // accept only if all that was asked about is proved; decline if that is still open
};

Conclusion conclusion_of(const Audit& audit);

Tone tone_of(const AuditedClaim& claim);
std::string_view result_in_words(const AuditedClaim& claim);

// Whether to name it where there is no room for all. An axiom shows in what rests on it.
bool is_of_interest(const Audit& audit, const AuditedClaim& claim);

// The claim of `False` that matters most, or null. An unsafe one is no claim at all.
const AuditedClaim* main_claim(const Audit& audit);

// Whether the spec derives an absurdity from allowed axioms alone, with all that it rests on.
bool proves_false(const Audit& audit);

}  // namespace leantwin::fuzz
