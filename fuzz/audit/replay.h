// Gives the spec one declaration again, to learn why it answers as it does. In each call `support`
// is what that declaration needs, and then itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "translate/spec_checker.h"

namespace leantwin::fuzz {

struct Rejection {
  std::string declaration{};
  std::string module{};
  std::size_t position = 0;
  Verdict verdict{};
  std::string gain{};  // of a forged recursor
  std::optional<translate::Explanation> explanation{};
  std::string text{};  // the declaration as `.twin`, if it is short
};

// The text and the gain take our kernel, which the declaration may kill.
enum class KernelUse : bool { avoided, allowed };

// The caller fills in the names and the position.
Rejection explain_rejection(TermStore& terms, std::span<const Declaration> support,
                            const translate::SpecOptions& options, KernelUse kernel);

std::vector<translate::Derivation> derivation_of(TermStore& terms,
                                                 std::span<const Declaration> support,
                                                 const translate::SpecOptions& options,
                                                 std::uint32_t depth);

}  // namespace leantwin::fuzz
