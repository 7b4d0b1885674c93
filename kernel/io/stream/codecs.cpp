#include "kernel/io/stream/codecs.h"

#define ZLIB_CONST
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <array>
#include <cstdint>
#include <new>

namespace leantwin::io {
namespace {

using namespace std::string_view_literals;

// zlib and liblzma name their fields alike. `code` returns whether a member has ended.
template <class State, class Code>
Codec::Step step_with(State& state, std::string_view in, std::span<char> out, Code code) {
  state.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
  state.avail_in = static_cast<unsigned>(in.size());
  state.next_out = reinterpret_cast<std::uint8_t*>(out.data());
  state.avail_out = static_cast<unsigned>(out.size());
  const bool ends_member = code();
  return {in.size() - state.avail_in, out.size() - state.avail_out, ends_member};
}

class GzipCodec final : public Codec {
 public:
  explicit GzipCodec(Direction direction) : packs_(direction == Direction::pack) {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    const int status = packs_ ? deflateInit2(&state_, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                             kGzipWindow, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY)
                              : inflateInit2(&state_, kGzipWindow);
    if (status != Z_OK) throw std::bad_alloc();
  }
  ~GzipCodec() override { packs_ ? deflateEnd(&state_) : inflateEnd(&state_); }

  Step step(std::string_view in, std::span<char> out) override {
    return step_with(state_, in, out, [&] {
      const int status = packs_ ? deflate(&state_, in.empty() ? Z_FINISH : Z_NO_FLUSH)
                                : inflate(&state_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
        throw CodecError(state_.msg != nullptr ? state_.msg : zError(status));
      }
      if (status == Z_STREAM_END && !packs_) inflateReset(&state_);
      return status == Z_STREAM_END;
    });
  }

 private:
  bool packs_;
  z_stream state_{};
};

class XzCodec final : public Codec {
 public:
  explicit XzCodec(Direction direction) {
    constexpr std::uint32_t kQuickPreset = 3;
    const lzma_ret status = direction == Direction::pack
                                ? lzma_easy_encoder(&state_, kQuickPreset, LZMA_CHECK_CRC64)
                                : lzma_stream_decoder(&state_, UINT64_MAX, LZMA_CONCATENATED);
    if (status != LZMA_OK) throw std::bad_alloc();
  }
  ~XzCodec() override { lzma_end(&state_); }

  Step step(std::string_view in, std::span<char> out) override {
    return step_with(state_, in, out, [&] {
      const lzma_ret status = lzma_code(&state_, in.empty() ? LZMA_FINISH : LZMA_RUN);
      if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
      if (status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR) {
        throw CodecError("a header, block or checksum is wrong");
      }
      return status == LZMA_STREAM_END;
    });
  }

 private:
  lzma_stream state_{};
};

class ZstdCodec final : public Codec {
 public:
  explicit ZstdCodec(Direction direction)
      : packer_(direction == Direction::pack ? ZSTD_createCCtx() : nullptr),
        unpacker_(direction == Direction::unpack ? ZSTD_createDCtx() : nullptr) {
    if (packer_ != nullptr) return;
    if (unpacker_ == nullptr) throw std::bad_alloc();
    // By default the library refuses what `zstd --long=31` writes.
    ZSTD_DCtx_setParameter(unpacker_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~ZstdCodec() override {
    ZSTD_freeCCtx(packer_);
    ZSTD_freeDCtx(unpacker_);
  }

  Step step(std::string_view in, std::span<char> out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t status =
        packer_ == nullptr
            ? ZSTD_decompressStream(unpacker_, &to, &from)
            : ZSTD_compressStream2(packer_, &to, &from, in.empty() ? ZSTD_e_end : ZSTD_e_continue);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(status) != 0) throw CodecError(ZSTD_getErrorName(status));
    return {from.pos, to.pos, status == 0};
  }

 private:
  ZSTD_CCtx* packer_;
  ZSTD_DCtx* unpacker_;
};

bool begins_zstd(std::string_view head) {
  const bool skippable_frame = head.size() >= 4 && (head[0] & 0xF0) == 0x50 &&
                               head.substr(1, 3) == "\x2A\x4D\x18"sv;  // pzstd begins with one
  return skippable_frame || head.starts_with("\x28\xB5\x2F\xFD"sv);
}

template <class Kind>
std::unique_ptr<Codec> make_codec(Codec::Direction direction) {
  return std::make_unique<Kind>(direction);
}

}  // namespace

std::span<const PackedFormat> packed_formats() {
  static constexpr std::array kFormats{
      PackedFormat{"gzip", ".gz",
                   [](std::string_view head) { return head.starts_with("\x1F\x8B"); },
                   make_codec<GzipCodec>},
      PackedFormat{"xz", ".xz",
                   [](std::string_view head) { return head.starts_with("\xFD\x37zXZ"); },
                   make_codec<XzCodec>},
      PackedFormat{"zstd", ".zst", begins_zstd, make_codec<ZstdCodec>}};
  return kFormats;
}

}  // namespace leantwin::io
