// Output that is compressed as its file's name says: .gz, .xz, .zst, or not at all.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

namespace leantwin::fuzz {

class Compressor {
 public:
  using Sink = std::function<void(std::string_view)>;

  virtual ~Compressor() = default;
  virtual void write(std::string_view bytes) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<Compressor> compressor_for(std::string_view path, Compressor::Sink sink);

std::string_view without_compression_suffix(std::string_view path);

}  // namespace leantwin::fuzz
