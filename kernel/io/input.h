// The one way in. Format, compression and text encoding are told by content. Everything here, and
// each source that it returns, throws InputError.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/io/options.h"
#include "kernel/term/source.h"
#include "kernel/term/store.h"

namespace leantwin::io {

// `input` is a path, `-` for standard input, or a module name, which covers the modules below it.
std::unique_ptr<DeclarationSource> open_input(TermStore& terms, const std::string& input,
                                              const ReadOptions& options = {});

// Modules by name, folder or path, as one input: what they share is read once.
std::unique_ptr<DeclarationSource> open_modules(TermStore& terms,
                                                std::span<const std::string> inputs,
                                                const ReadOptions& options = {});

// As if a file at `path` held `bytes`: messages name it, and imports are looked for beside it.
std::unique_ptr<DeclarationSource> open_bytes(TermStore& terms, std::string bytes,
                                              const std::string& path,
                                              const ReadOptions& options = {});

// What is left of `source`, trusted imports included.
std::vector<Declaration> read_all(DeclarationSource& source);

class ByteFile;

// One input for several independent stores. What can be read only once, such as a pipe, is first
// copied to a temporary file that has no name.
class SharedInput {
 public:
  explicit SharedInput(std::string input, ReadOptions options = {});

  // From the start. Any thread may call it, and the source may outlive this.
  [[nodiscard]] std::unique_ptr<DeclarationSource> open(TermStore& terms) const;

 private:
  std::string input_;
  ReadOptions options_;
  std::shared_ptr<const ByteFile> file_;  // null for a module name
};

// A file's text, unpacked, as UTF-8 with no byte-order mark and with LF line ends.
std::string read_text(const std::string& path, const InputLimits& limits = {});

// For `--version`, as "NDJSON 3.1".
std::span<const std::string_view> formats_read();

}  // namespace leantwin::io
