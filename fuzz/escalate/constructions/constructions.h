// The ways from one kind of wrong belief to `False`. Each does nothing unless the evidence points
// to its kind, so that a proof is owed to the finding that it is given for.
#pragma once

#include "fuzz/escalate/attempts.h"
#include "fuzz/escalate/evidence.h"

namespace leantwin::fuzz::escalate {

// These use the case's own declarations, so each variant of the case is worth another try.

// Two things wrongly equal, or a term at a wrong type. Returns the smallest such lemma that the
// target accepts, with what it needs, or nothing.
Declarations from_lemmas(Attempts& attempts, const Evidence& evidence);
// Data out of a proof, by a projection or by a recursor.
void from_projection(Attempts& attempts, const Evidence& evidence);
void from_large_elimination(Attempts& attempts, const Evidence& evidence);
void from_negative_occurrence(Attempts& attempts, const Evidence& evidence);

// These repeat the fault in declarations of their own.

// A place that the target does not check, or does not compare.
void from_ignored_slots(Attempts& attempts, const Evidence& evidence);
// Two levels wrongly equal, or a universe too small for a field.
void from_levels(Attempts& attempts, const Evidence& evidence);
// A statement, a name or a record that the target takes on trust.
void from_believed_statement(Attempts& attempts, const Evidence& evidence);
void from_trusted_name(Attempts& attempts, const Evidence& evidence);
void from_forged_record(Attempts& attempts, const Evidence& evidence);
// An operation on literals whose result is not that of its definition.
void from_arithmetic(Attempts& attempts, const Evidence& evidence);

}  // namespace leantwin::fuzz::escalate
