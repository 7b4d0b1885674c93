// gzip, xz and zstd. Input is told by its content, and output by its file's name.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "kernel/io/stream/byte_stream.h"
#include "kernel/io/stream/codecs.h"

namespace leantwin::io {

// Undoes them, with any number of members. Declines other archives by name.
Stream unpacked(Stream stream);

// Output for a file at `path`. It is passed on as it is unless that ends in .gz, .xz or .zst.
class Compressor {
 public:
  using Sink = std::function<void(std::string_view)>;
  Compressor(std::string_view path, Sink sink);

  void write(std::string_view bytes);
  void finish();

 private:
  Codec::Step step(std::string_view bytes);

  Sink sink_;
  std::unique_ptr<Codec> codec_;
  std::vector<char> buffer_ = std::vector<char>(kChunkBytes);
};

std::string_view without_compression_suffix(std::string_view path);

}  // namespace leantwin::io
