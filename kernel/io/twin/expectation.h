// The verdict that a case states for itself with `#expect`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "kernel/term/verdict.h"

namespace leantwin::io {

struct Expectation {
  // Unsafe and partial declarations may be skipped under any kind.
  enum class Kind : std::uint8_t {
    accept,   // nothing is rejected or declined
    reject,   // the first declaration that is rejected or declined is `declaration`, for `reason`
    decline,  // likewise, but for any reason of declining if `reason` is none
    skip,     // as accept, and `declaration` is skipped for `reason`
    either,   // any verdict will do, as `why` explains, but the checker must end
  };
  Kind kind = Kind::accept;
  // As `to_string(name_of(declaration))` spells it. Empty if the reason is `malformed`.
  std::string declaration{};
  Reason reason = Reason::none;
  std::string why{};
  bool may_decline = false;  // `or decline`, after accept or reject
  // Where others may give either verdict, `#leantwin` can state the one that our two checkers
  // give. The declaration, the reason and `may_decline` then belong to it.
  std::optional<Kind> own{};

  bool operator==(const Expectation&) const = default;
};

// What is expected of leantwin's own checkers.
Expectation own_expectation(Expectation expectation);

// Reads only the head of the text, so it works on a case that is malformed further down. Throws
// InputError.
std::optional<Expectation> read_expectation(std::string_view text, const std::string& file_name);

// As it follows `#expect`, such as "reject bad value-mismatch". It leaves out `own`.
std::string to_string(const Expectation& expectation);

}  // namespace leantwin::io
