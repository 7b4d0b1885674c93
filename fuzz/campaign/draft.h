// Writes a case out, with all that a reader needs to judge it.
#pragma once

#include <optional>

#include "fuzz/campaign/lab.h"
#include "fuzz/campaign/message.h"

namespace leantwin::fuzz {

// The trial on the empty base, after the part of its own base that it needs.
Trial standalone(Lab& lab, const Trial& trial);

// Asks no checker, so it is safe on a case that crashes one.
Draft bare_draft(Lab& lab, const Trial& trial, const Sighting& sighting);

// With the spec's verdict, and its explanation or derivation. `sighting` is absent for a case that
// is only shown.
Draft full_draft(Lab& lab, const Trial& trial, const std::optional<Sighting>& sighting,
                 const std::optional<Violation>& violation);

// Of the file that holds exactly what the kernel was given.
std::string_view tested_extension(const Settings& settings);

}  // namespace leantwin::fuzz
