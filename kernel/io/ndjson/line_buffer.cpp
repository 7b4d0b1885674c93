#include "kernel/io/ndjson/line_buffer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

namespace leantwin::io::ndjson {

LineBuffer::LineBuffer(Stream text, std::size_t line_limit)
    : text_(std::move(text)), line_limit_(line_limit), bytes_(kPadding) {}

std::string_view LineBuffer::take_line() {
  const std::string_view rest = lines();
  const std::string_view line = rest.substr(0, rest.find('\n'));
  advance(line.size() + 1, 1);
  return line;
}

void LineBuffer::fail(std::uint64_t line, InputError::Kind kind, std::string_view cause) const {
  fail_at(fmt::format("{}:{}", text_->path(), line), kind, cause);
}

void LineBuffer::check_length(std::uint64_t line, std::size_t length) const {
  if (length <= line_limit_) return;
  fail(line, InputError::Kind::unsupported,
       fmt::format("the record is over the limit of {} bytes; --max-line raises it", line_limit_));
}

void LineBuffer::refill() {
  std::memmove(bytes_.data(), bytes_.data() + begin_, end_ - begin_);
  end_ -= begin_;
  begin_ = lines_end_ = 0;
  while (lines_end_ == 0) {
    check_length(lines_read_ + 1, end_);
    // No more than the longest line and its LF, so that no longer line is ever whole.
    const std::size_t room = std::min(kChunkBytes - 1, line_limit_ - end_) + 1;
    bytes_.resize(std::max(bytes_.size(), end_ + room + kPadding));
    std::size_t count = text_->read({bytes_.data() + end_, room});
    if (count == 0) {
      if (end_ == 0) return;
      bytes_[end_] = '\n';
      count = 1;
      supplied_line_end_ = true;
    }
    const std::size_t last = std::string_view(bytes_.data() + end_, count).rfind('\n');
    if (last != std::string_view::npos) lines_end_ = end_ + last + 1;
    end_ += count;
  }
}

}  // namespace leantwin::io::ndjson
