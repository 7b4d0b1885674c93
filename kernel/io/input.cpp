#include "kernel/io/input.h"

#include <array>

#include "kernel/io/format.h"
#include "kernel/io/ndjson/reader.h"
#include "kernel/io/stream/byte_file.h"
#include "kernel/io/stream/text.h"
#include "kernel/io/stream/unpack.h"

namespace leantwin::io {
namespace {

std::unique_ptr<DeclarationSource> open_stream(TermStore& terms, Stream raw,
                                               const ReadOptions& options) {
  Content content = identify(std::move(raw));
  if (content.format != Format::ndjson) {
    content.stream->fail(InputError::Kind::unsupported, "this is not an NDJSON export");
  }
  return open_ndjson(terms, std::move(content.stream), options.limits);
}

}  // namespace

std::unique_ptr<DeclarationSource> open_input(TermStore& terms, const std::string& input,
                                              const ReadOptions& options) {
  return open_stream(terms, stream_of(ByteFile::open(input)), options);
}

std::unique_ptr<DeclarationSource> open_bytes(TermStore& terms, std::string bytes,
                                              const std::string& path, const ReadOptions& options) {
  return open_stream(terms, stream_of(std::move(bytes), path), options);
}

std::vector<Declaration> read_all(DeclarationSource& source) {
  std::vector<Declaration> declarations;
  while (std::optional<Declaration> next = source.next()) declarations.push_back(std::move(*next));
  return declarations;
}

SharedInput::SharedInput(std::string input, ReadOptions options)
    : input_(std::move(input)),
      options_(std::move(options)),
      file_(ByteFile::rereadable(ByteFile::open(input_))) {}

std::unique_ptr<DeclarationSource> SharedInput::open(TermStore& terms) const {
  return open_stream(terms, stream_of(file_), options_);
}

std::string read_text(const std::string& path, const InputLimits& limits) {
  return decoded(unpacked(stream_of(ByteFile::open(path))))->read_rest(limits.text_bytes);
}

std::span<const std::string_view> formats_read() {
  static constexpr std::array<std::string_view, 3> kFormats{"NDJSON 3.0", "NDJSON 3.1",
                                                            "NDJSON 3.2 (provisional)"};
  return kFormats;
}

}  // namespace leantwin::io
