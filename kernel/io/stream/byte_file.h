#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "kernel/io/stream/byte_stream.h"

namespace leantwin::io {

// An open file. Any number of streams may read a regular one, each at its own position.
class ByteFile {
 public:
  // `-` is standard input.
  static std::shared_ptr<const ByteFile> open(const std::string& path);

  // The file itself if it is regular, or else a temporary copy of all that it has left.
  static std::shared_ptr<const ByteFile> rereadable(std::shared_ptr<const ByteFile> file);

  ByteFile(int descriptor, std::string path);
  ~ByteFile();
  ByteFile(const ByteFile&) = delete;
  ByteFile& operator=(const ByteFile&) = delete;

  // A pipe ignores `position`.
  [[nodiscard]] std::size_t read(std::uint64_t position, std::span<char> out) const;

  // All of a regular file in memory, or null if it cannot be mapped.
  [[nodiscard]] std::shared_ptr<const char> map() const;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }

 private:
  void measure();
  void append(std::span<const char> bytes);

  int descriptor_;
  std::string path_;
  std::uint64_t start_ = 0;            // standard input may have been read in part
  std::optional<std::uint64_t> size_;  // of a regular file, from `start_`
};

Stream stream_of(std::shared_ptr<const ByteFile> file);

}  // namespace leantwin::io
