#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "kernel/io/stream/byte_stream.h"

namespace leantwin::io::ndjson {

// Whole lines of a stream, through one small buffer. Each ends in LF, the file's last too.
class LineBuffer {
 public:
  // This many bytes may be read past the last line.
  static constexpr std::size_t kPadding = 64;

  LineBuffer(Stream text, std::size_t line_limit);

  // One line or more; none at the end.
  std::string_view lines() {
    if (begin_ == lines_end_) refill();
    return {bytes_.data() + begin_, lines_end_ - begin_};
  }
  void advance(std::size_t bytes, std::uint64_t lines) {
    begin_ += bytes;
    lines_read_ += lines;
  }
  // Without its LF, and valid until the next call of `lines`. There must be one.
  std::string_view take_line();

  [[nodiscard]] std::uint64_t lines_read() const { return lines_read_; }
  // Whether the line taken last was the file's last, and had no LF of its own.
  [[nodiscard]] bool ended_mid_line() const { return supplied_line_end_ && begin_ == lines_end_; }
  [[nodiscard]] std::optional<double> progress() const { return text_->progress(); }

  [[noreturn]] void fail(std::uint64_t line, InputError::Kind kind, std::string_view cause) const;
  // Declines the record at `line` if it has more bytes than a line may.
  void check_length(std::uint64_t line, std::size_t length) const;

 private:
  void refill();

  Stream text_;
  std::size_t line_limit_;
  std::vector<char> bytes_;
  std::size_t begin_ = 0;
  std::size_t lines_end_ = 0;
  std::size_t end_ = 0;
  std::uint64_t lines_read_ = 0;
  bool supplied_line_end_ = false;
};

}  // namespace leantwin::io::ndjson
