#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "kernel/io/format.h"
#include "tests/kernel/io/transcript.h"

namespace leantwin::io {

// A small archive can unpack to gigabytes.
inline constexpr InputLimits kFuzzLimits{.line_bytes = 1U << 20U, .text_bytes = 1U << 20U};

// Unpacked and decoded, whatever its format.
inline std::string fuzzed_text(const std::string& bytes, const std::string& path) {
  return identify(stream_of(bytes, path)).stream->read_rest(kFuzzLimits.text_bytes);
}

// Input must be read or refused with an InputError; and what is read must export to a file that
// reads back as itself.
inline void read_and_export(const SourceOpener& open) {
  TermStore terms;
  std::string exported;
  try {
    exported = to_ndjson(read_all(*open(terms)));
  } catch (const InputError&) {
    return;
  }
  if (to_ndjson(read_all(*open_bytes(terms, exported, "exported"))) != exported) std::abort();
}

}  // namespace leantwin::io
