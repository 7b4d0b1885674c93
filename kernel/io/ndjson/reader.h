#pragma once

#include <cstdint>
#include <memory>

#include "kernel/io/options.h"
#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/source.h"
#include "kernel/term/store.h"

namespace leantwin::io::ndjson {

// The two must read alike; tests hold one against the other.
enum class Parsing : std::uint8_t { templates_first, general_only };

// `text` is decoded: UTF-8, with LF line ends.
std::unique_ptr<DeclarationSource> open_export(TermStore& terms, Stream text,
                                               const InputLimits& limits,
                                               Parsing parsing = Parsing::templates_first);

}  // namespace leantwin::io::ndjson
