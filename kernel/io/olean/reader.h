// Compiled modules, as declarations in dependency order. Unless `fresh` is set, those of imports
// are trusted, and only the ones that the requested modules need are read.
#pragma once

#include <memory>
#include <string>

#include "kernel/io/options.h"
#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/source.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

// `file` is unpacked. Its imports are also looked for beside it.
std::unique_ptr<DeclarationSource> open_file(TermStore& terms, ByteStream& file,
                                             const ReadOptions& options);

// Whether `input` is to be taken as a module name or a folder of modules, since it is no file.
bool names_modules(const std::string& input);

}  // namespace leantwin::io::olean
