#include "kernel/io/stream/compression.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace leantwin::io {
namespace {

using namespace std::string_view_literals;

class Unpacker final : public Filter {
 public:
  Unpacker(Stream source, const PackedFormat& format)
      : Filter(std::move(source)),
        format_(format.name),
        codec_(format.codec(Codec::Direction::unpack)) {}

 private:
  std::size_t produce(std::span<char> out) override {
    out = out.first(std::min(out.size(), kChunkBytes));
    for (;;) {
      const std::string_view in = source().peek(1);
      if (in.empty() && between_members_) return 0;
      const Codec::Step done = step(in, out);
      source().skip_peeked(done.consumed);
      between_members_ = done.ends_member;
      if (done.produced > 0) return done.produced;
      if (in.empty() && !done.ends_member) {
        fail(InputError::Kind::malformed, fmt::format("the {} archive is cut short", format_));
      }
    }
  }

  Codec::Step step(std::string_view in, std::span<char> out) {
    try {
      return codec_->step(in, out);
    } catch (const CodecError& error) {
      fail(InputError::Kind::malformed,
           fmt::format("the {} data is corrupt: {}", format_, error.what()));
    }
  }

  std::string_view format_;
  std::unique_ptr<Codec> codec_;
  bool between_members_ = false;
};

const PackedFormat* format_for(std::string_view path) {
  for (const PackedFormat& format : packed_formats()) {
    if (path.ends_with(format.suffix)) return &format;
  }
  return nullptr;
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
    const std::span<const PackedFormat> formats = packed_formats();
    const auto format = std::ranges::find_if(formats, [&](auto& it) { return it.begins(head); });
    if (format == formats.end()) {
      decline_foreign_archive(*stream);
      return stream;
    }
    stream = std::make_unique<Unpacker>(std::move(stream), *format);
  }
  stream->fail(InputError::Kind::unsupported,
               fmt::format("the file is compressed more than {} times over", kMostLayers));
}

Compressor::Compressor(std::string_view path, Sink sink) : sink_(std::move(sink)) {
  if (const PackedFormat* format = format_for(path)) codec_ = format->codec(Codec::Direction::pack);
}

void Compressor::write(std::string_view bytes) {
  if (!codec_) return sink_(bytes);
  while (!bytes.empty()) bytes.remove_prefix(step(bytes.substr(0, kChunkBytes)).consumed);
}

void Compressor::finish() {
  while (codec_ && !step({}).ends_member) {
  }
}

Codec::Step Compressor::step(std::string_view bytes) {
  const Codec::Step done = codec_->step(bytes, buffer_);
  sink_({buffer_.data(), done.produced});
  return done;
}

std::string_view without_compression_suffix(std::string_view path) {
  if (const PackedFormat* format = format_for(path)) path.remove_suffix(format->suffix.size());
  return path;
}

}  // namespace leantwin::io
