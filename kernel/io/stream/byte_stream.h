#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "kernel/term/source.h"

namespace leantwin::io {

// Small enough to stay in the processor's cache between being read and being parsed.
inline constexpr std::size_t kChunkBytes = std::size_t{128} << 10U;

// An InputError whose message begins with the place, which is a path and perhaps a line.
[[noreturn]] void fail_at(std::string_view place, InputError::Kind kind, std::string_view cause);

// Bytes on demand. Every method may throw InputError.
class ByteStream {
 public:
  explicit ByteStream(std::string path) : path_(std::move(path)) {}
  virtual ~ByteStream() = default;
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;

  // Fills the front of `out`, and returns how much: zero only at the end.
  std::size_t read(std::span<char> out);

  // What `read` would give next: `at_least` bytes or more, unless the stream ends first.
  std::string_view peek(std::size_t at_least);
  void skip_peeked(std::size_t count) { taken_ += count; }

  // Declines more than `limit` bytes.
  std::string read_rest(std::size_t limit);

  [[nodiscard]] virtual std::optional<double> progress() const = 0;
  [[nodiscard]] const std::string& path() const { return path_; }
  [[noreturn]] void fail(InputError::Kind kind, std::string_view cause) const {
    fail_at(path_, kind, cause);
  }

 private:
  virtual std::size_t produce(std::span<char> out) = 0;

  std::string path_;
  std::string peeked_;
  std::size_t taken_ = 0;
};

using Stream = std::unique_ptr<ByteStream>;

// A stream that transforms another.
class Filter : public ByteStream {
 public:
  explicit Filter(Stream source) : ByteStream(source->path()), source_(std::move(source)) {}
  [[nodiscard]] std::optional<double> progress() const final { return source_->progress(); }

 protected:
  ByteStream& source() { return *source_; }

 private:
  Stream source_;
};

Stream stream_of(std::string bytes, std::string path);

}  // namespace leantwin::io
