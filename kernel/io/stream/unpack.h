#pragma once

#include "kernel/io/stream/byte_stream.h"

namespace leantwin::io {

// Undoes gzip, xz and zstd, of any number of members. Declines other archives by name.
Stream unpacked(Stream stream);

}  // namespace leantwin::io
