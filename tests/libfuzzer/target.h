#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "tests/kernel/io/transcript.h"

namespace leantwin::io {

// Bytes must be read or refused with an InputError; and what is read must export to a file that
// reads back as itself.
inline void read_and_export(const std::string& bytes, const std::string& path) {
  TermStore terms;
  std::string exported;
  try {
    // A small archive can unpack to gigabytes.
    const InputLimits limits{.line_bytes = 1U << 20U, .text_bytes = 1U << 20U};
    exported = to_ndjson(read_all(*open_bytes(terms, bytes, path, {.limits = limits})));
  } catch (const InputError&) {
    return;
  }
  if (to_ndjson(read_all(*open_bytes(terms, exported, "exported"))) != exported) std::abort();
}

}  // namespace leantwin::io
