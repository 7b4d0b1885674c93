#pragma once

#include <string>
#include <string_view>

#include "kernel/io/stream/byte_stream.h"

namespace leantwin::io {

// UTF-8, UTF-16 or UTF-32 with any line ends, as UTF-8 with LF and no byte-order mark. What was
// UTF-8 already is not validated.
Stream decoded(Stream stream);

// The start of `text` in quotes, safe to print.
std::string excerpt(std::string_view text);

}  // namespace leantwin::io
