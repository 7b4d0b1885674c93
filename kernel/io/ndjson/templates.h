// The fast path: lines that are byte for byte as lean4export writes them. It only ever accepts.
// Every other line, right or wrong, is left to the general path, which has all the messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "kernel/io/ndjson/tables.h"

namespace leantwin::io::ndjson {

struct LinesRead {
  std::size_t bytes = 0;
  std::uint64_t lines = 0;
};

// Stops before a line that fits no template. `lines` is a LineBuffer's.
LinesRead read_by_template(std::string_view lines, ExportTables& tables);

}  // namespace leantwin::io::ndjson
