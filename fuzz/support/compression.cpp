#include "fuzz/support/compression.h"

#include <lzma.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>

#define ZLIB_CONST
#include <zlib.h>

namespace leantwin::fuzz {
namespace {

void require_codec(bool succeeded) {
  if (!succeeded) throw std::runtime_error("compression failed");
}

// The three libraries work alike: each step takes some input and fills some of a buffer.
class SteppingCompressor : public Compressor {
 public:
  explicit SteppingCompressor(Sink sink) : sink_(std::move(sink)) {}
  SteppingCompressor(const SteppingCompressor&) = delete;
  SteppingCompressor& operator=(const SteppingCompressor&) = delete;

  void write(std::string_view bytes) final {
    while (!bytes.empty()) bytes.remove_prefix(emit(step(bytes.substr(0, kBlock))).consumed);
  }
  void finish() final {
    while (!emit(step({})).ended) {
    }
  }

 protected:
  static constexpr unsigned kBlock = 1U << 16U;
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool ended;
  };
  // No input means that the stream is to be ended.
  virtual Step step(std::string_view input) = 0;

  // zlib and liblzma name their fields alike.
  template <class Stream, class Code>
  Step step_stream(Stream& stream, std::string_view input, Code code) {
    stream.next_in = reinterpret_cast<const std::uint8_t*>(input.data());
    stream.avail_in = static_cast<unsigned>(input.size());
    stream.next_out = reinterpret_cast<std::uint8_t*>(buffer_.data());
    stream.avail_out = kBlock;
    const bool ended = code();
    return {input.size() - stream.avail_in, kBlock - stream.avail_out, ended};
  }

  std::array<char, kBlock> buffer_{};

 private:
  Step emit(Step done) {
    sink_({buffer_.data(), done.produced});
    return done;
  }

  Sink sink_;
};

class PlainCopy final : public SteppingCompressor {
 public:
  using SteppingCompressor::SteppingCompressor;

 private:
  Step step(std::string_view input) override {
    return {input.size(), input.copy(buffer_.data(), kBlock), true};
  }
};

class GzipCompressor final : public SteppingCompressor {
 public:
  explicit GzipCompressor(Sink sink) : SteppingCompressor(std::move(sink)) {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    require_codec(deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindow,
                               MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK);
  }
  ~GzipCompressor() override { deflateEnd(&stream_); }

 private:
  Step step(std::string_view input) override {
    return step_stream(stream_, input, [&] {
      const int status = deflate(&stream_, input.empty() ? Z_FINISH : Z_NO_FLUSH);
      require_codec(status == Z_OK || status == Z_STREAM_END);
      return status == Z_STREAM_END;
    });
  }

  z_stream stream_{};
};

class XzCompressor final : public SteppingCompressor {
 public:
  explicit XzCompressor(Sink sink) : SteppingCompressor(std::move(sink)) {
    constexpr std::uint32_t kQuickPreset = 3;
    require_codec(lzma_easy_encoder(&stream_, kQuickPreset, LZMA_CHECK_CRC64) == LZMA_OK);
  }
  ~XzCompressor() override { lzma_end(&stream_); }

 private:
  Step step(std::string_view input) override {
    return step_stream(stream_, input, [&] {
      const lzma_ret status = lzma_code(&stream_, input.empty() ? LZMA_FINISH : LZMA_RUN);
      require_codec(status == LZMA_OK || status == LZMA_STREAM_END);
      return status == LZMA_STREAM_END;
    });
  }

  lzma_stream stream_{};
};

class ZstdCompressor final : public SteppingCompressor {
 public:
  explicit ZstdCompressor(Sink sink) : SteppingCompressor(std::move(sink)) {
    require_codec(context_ != nullptr);
  }
  ~ZstdCompressor() override { ZSTD_freeCCtx(context_); }

 private:
  Step step(std::string_view input) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{buffer_.data(), kBlock, 0};
    const std::size_t pending =
        ZSTD_compressStream2(context_, &out, &in, input.empty() ? ZSTD_e_end : ZSTD_e_continue);
    require_codec(ZSTD_isError(pending) == 0);
    return {in.pos, out.pos, pending == 0};
  }

  ZSTD_CCtx* context_ = ZSTD_createCCtx();
};

}  // namespace

std::unique_ptr<Compressor> compressor_for(std::string_view path, Compressor::Sink sink) {
  if (path.ends_with(".gz")) return std::make_unique<GzipCompressor>(std::move(sink));
  if (path.ends_with(".xz")) return std::make_unique<XzCompressor>(std::move(sink));
  if (path.ends_with(".zst")) return std::make_unique<ZstdCompressor>(std::move(sink));
  return std::make_unique<PlainCopy>(std::move(sink));
}

std::string_view without_compression_suffix(std::string_view path) {
  for (const std::string_view suffix : {".gz", ".xz", ".zst"}) {
    if (path.ends_with(suffix)) return path.substr(0, path.size() - suffix.size());
  }
  return path;
}

}  // namespace leantwin::fuzz
