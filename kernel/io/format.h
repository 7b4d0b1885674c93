#pragma once

#include <cstdint>

#include "kernel/io/stream/byte_stream.h"

namespace leantwin::io {

enum class Format : std::uint8_t {
  ndjson,
  olean,
  twin,
  other_text,  // nothing says that it is `.twin`, but it can be nothing else
};

struct Content {
  Format format;
  Stream stream;  // unpacked and, if it is text, decoded
};

// Throws an InputError that says what the file is, if that is something that we do not read.
Content identify(Stream raw);

}  // namespace leantwin::io
