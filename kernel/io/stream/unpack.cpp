#include "kernel/io/stream/unpack.h"

#define ZLIB_CONST
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>

namespace leantwin::io {
namespace {

using namespace std::string_view_literals;

class Unpacker : public Filter {
 public:
  Unpacker(Stream source, std::string_view format) : Filter(std::move(source)), format_(format) {}

 protected:
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool ends_member;
  };

  [[noreturn]] void fail_corrupt(std::string_view detail) const {
    fail(InputError::Kind::malformed, fmt::format("the {} data is corrupt: {}", format_, detail));
  }

 private:
  // `in` is empty at the end of the source.
  virtual Step step(std::string_view in, std::span<char> out) = 0;

  std::size_t produce(std::span<char> out) final {
    out = out.first(std::min(out.size(), kChunkBytes));
    for (;;) {
      const std::string_view in = source().peek(1);
      if (in.empty() && between_members_) return 0;
      const Step done = step(in, out);
      source().skip_peeked(done.consumed);
      between_members_ = done.ends_member;
      if (done.produced > 0) return done.produced;
      if (in.empty() && !done.ends_member) {
        fail(InputError::Kind::malformed, fmt::format("the {} archive is cut short", format_));
      }
    }
  }

  std::string_view format_;
  bool between_members_ = false;
};

class GzipUnpacker final : public Unpacker {
 public:
  explicit GzipUnpacker(Stream source) : Unpacker(std::move(source), "gzip") {
    constexpr int kGzipWrapper = 16;
    if (inflateInit2(&state_, kGzipWrapper + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~GzipUnpacker() override { inflateEnd(&state_); }

 private:
  Step step(std::string_view in, std::span<char> out) override {
    state_.next_in = reinterpret_cast<const Bytef*>(in.data());
    state_.avail_in = static_cast<uInt>(in.size());
    state_.next_out = reinterpret_cast<Bytef*>(out.data());
    state_.avail_out = static_cast<uInt>(out.size());
    const int status = inflate(&state_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
      fail_corrupt(state_.msg != nullptr ? state_.msg : zError(status));
    }
    if (status == Z_STREAM_END) inflateReset(&state_);
    return {in.size() - state_.avail_in, out.size() - state_.avail_out, status == Z_STREAM_END};
  }

  z_stream state_{};
};

class XzUnpacker final : public Unpacker {
 public:
  explicit XzUnpacker(Stream source) : Unpacker(std::move(source), "xz") {
    if (lzma_stream_decoder(&state_, UINT64_MAX, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  ~XzUnpacker() override { lzma_end(&state_); }

 private:
  Step step(std::string_view in, std::span<char> out) override {
    state_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
    state_.avail_in = in.size();
    state_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
    state_.avail_out = out.size();
    const lzma_ret status = lzma_code(&state_, in.empty() ? LZMA_FINISH : LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR) {
      fail_corrupt("a header, block or checksum is wrong");
    }
    return {in.size() - state_.avail_in, out.size() - state_.avail_out, status == LZMA_STREAM_END};
  }

  lzma_stream state_{};
};

class ZstdUnpacker final : public Unpacker {
 public:
  explicit ZstdUnpacker(Stream source) : Unpacker(std::move(source), "zstd") {
    if (state_ == nullptr) throw std::bad_alloc();
    // By default the library refuses what `zstd --long=31` writes.
    ZSTD_DCtx_setParameter(state_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~ZstdUnpacker() override { ZSTD_freeDCtx(state_); }

 private:
  Step step(std::string_view in, std::span<char> out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(state_, &to, &from);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(status) != 0) fail_corrupt(ZSTD_getErrorName(status));
    return {from.pos, to.pos, status == 0};
  }

  ZSTD_DCtx* state_ = ZSTD_createDCtx();
};

bool is_zstd(std::string_view head) {
  const bool skippable_frame = head.size() >= 4 && (head[0] & 0xF0) == 0x50 &&
                               head.substr(1, 3) == "\x2A\x4D\x18"sv;  // pzstd begins with one
  return skippable_frame || head.starts_with("\x28\xB5\x2F\xFD"sv);
}

struct ForeignArchive {
  std::string_view name;
  std::size_t offset;
  std::string_view magic;
};

constexpr std::array kForeignArchives{
    ForeignArchive{"bzip2", 4, "1AY&SY"},          ForeignArchive{"zip", 0, "PK\x03\x04"},
    ForeignArchive{"7z", 0, "7z\xBC\xAF\x27\x1C"}, ForeignArchive{"lz4", 0, "\x04\x22\x4D\x18"},
    ForeignArchive{"tar", 257, "ustar\0"sv},       ForeignArchive{"tar", 257, "ustar  \0"sv},
};
constexpr std::size_t kArchiveHeadBytes = 265;

void decline_foreign_archive(ByteStream& stream) {
  const std::string_view head = stream.peek(kArchiveHeadBytes);
  for (const auto& [name, offset, magic] : kForeignArchives) {
    if (head.size() < offset || !head.substr(offset).starts_with(magic)) continue;
    stream.fail(InputError::Kind::unsupported,
                fmt::format("this is a {} archive; unpack it, or use gzip, xz or zstd", name));
  }
}

}  // namespace

Stream unpacked(Stream stream) {
  constexpr int kMostLayers = 4;  // an archive can contain itself
  for (int layers = 0; layers <= kMostLayers; ++layers) {
    const std::string_view head = stream->peek(6);
    if (head.starts_with("\x1F\x8B"sv)) {
      stream = std::make_unique<GzipUnpacker>(std::move(stream));
    } else if (head.starts_with("\xFD\x37zXZ"sv)) {
      stream = std::make_unique<XzUnpacker>(std::move(stream));
    } else if (is_zstd(head)) {
      stream = std::make_unique<ZstdUnpacker>(std::move(stream));
    } else {
      decline_foreign_archive(*stream);
      return stream;
    }
  }
  stream->fail(InputError::Kind::unsupported,
               fmt::format("the file is compressed more than {} times over", kMostLayers));
}

}  // namespace leantwin::io
