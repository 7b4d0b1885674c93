#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "kernel/term/name.h"

namespace leantwin::io {

// Input past one of these is declined, with a message that names the flag beside it.
struct InputLimits {
  std::size_t line_bytes = std::size_t{64} << 20U;  // --max-line: of an export
  std::size_t text_bytes = std::size_t{1} << 30U;   // --max-text: a whole `.twin` or `.olean`
  std::size_t numeral_digits = 10'000'000;          // --max-digits: one literal, in decimal
};

inline std::string numeral_limit_message(const InputLimits& limits) {
  return "a numeral is over the limit of " + std::to_string(limits.numeral_digits) +
         " digits; --max-digits raises it";
}

struct ReadOptions {
  InputLimits limits{};
  std::vector<std::string> search_path{};    // folders of modules, tried before LEAN_PATH
  bool fresh = false;                        // a module's imports are checked, not trusted
  std::vector<std::string> fallback_path{};  // folders of modules, tried after all others
  std::function<bool(Name)> also_wanted{};   // constants to take from imports, needed or not
  bool last_proof_only = false;              // of a theorem that several modules prove
};

}  // namespace leantwin::io
