// A finding in words.
#pragma once

#include <span>
#include <string>

#include "fuzz/findings/finding.h"

namespace leantwin::fuzz {

// As "accepts data that is projected out of a proof". It may quote one of the checkers' answers.
std::string title_of(const Cause& cause, std::span<const NamedAnswer> answers);

// What a finding of its kind says about the kernel.
std::string_view meaning_of(const Finding& finding);

}  // namespace leantwin::fuzz
