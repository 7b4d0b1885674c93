#include "kernel/io/stream/byte_stream.h"

#include <fmt/core.h>

#include <algorithm>

#include "kernel/term/print.h"

namespace leantwin::io {
namespace {

constexpr std::size_t kPeekStep = std::size_t{16} << 10U;

class MemoryStream final : public ByteStream {
 public:
  MemoryStream(std::string bytes, std::string path)
      : ByteStream(std::move(path)), bytes_(std::move(bytes)) {}

  [[nodiscard]] std::optional<double> progress() const override {
    return bytes_.empty() ? 1 : static_cast<double>(position_) / static_cast<double>(bytes_.size());
  }

 private:
  std::size_t produce(std::span<char> out) override {
    const std::size_t count = bytes_.copy(out.data(), out.size(), position_);
    position_ += count;
    return count;
  }

  std::string bytes_;
  std::size_t position_ = 0;
};

}  // namespace

void fail_at(std::string_view place, InputError::Kind kind, std::string_view cause) {
  throw InputError(kind, fmt::format("{}: {}", printable(place), cause));
}

std::size_t ByteStream::read(std::span<char> out) {
  if (taken_ == peeked_.size()) return produce(out);
  const std::size_t count = peeked_.copy(out.data(), out.size(), taken_);
  taken_ += count;
  return count;
}

std::string_view ByteStream::peek(std::size_t at_least) {
  while (peeked_.size() - taken_ < at_least) {
    peeked_.erase(0, taken_);
    taken_ = 0;
    const std::size_t held = peeked_.size();
    peeked_.resize(held + kPeekStep);
    const std::size_t count = produce(std::span(peeked_).subspan(held));
    peeked_.resize(held + count);
    if (count == 0) break;
  }
  return std::string_view(peeked_).substr(taken_);
}

std::string ByteStream::read_rest(std::size_t limit) {
  std::string bytes;
  std::size_t size = 0;
  for (;;) {
    // Room in step with the size so far keeps a small file cheap.
    bytes.resize(size + std::clamp(size, kPeekStep, kChunkBytes));
    const std::size_t count = read(std::span(bytes).subspan(size));
    if (count == 0) break;
    size += count;
    if (size > limit) {
      fail(InputError::Kind::unsupported,
           fmt::format("the file is over the limit of {} bytes; --max-text raises it", limit));
    }
  }
  bytes.resize(size);
  return bytes;
}

Stream stream_of(std::string bytes, std::string path) {
  return std::make_unique<MemoryStream>(std::move(bytes), std::move(path));
}

}  // namespace leantwin::io
