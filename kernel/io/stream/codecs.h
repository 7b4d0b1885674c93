// zlib, liblzma and libzstd behind one interface, in both directions.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>

namespace leantwin::io {

class CodecError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

class Codec {
 public:
  enum class Direction : bool { pack, unpack };
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool ends_member;
  };

  Codec() = default;
  virtual ~Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;

  // Takes some of `in`, which is empty only at the end, and fills some of `out`. Each is under
  // 4 GiB. Throws CodecError and std::bad_alloc.
  virtual Step step(std::string_view in, std::span<char> out) = 0;
};

struct PackedFormat {
  std::string_view name;
  std::string_view suffix;
  bool (*begins)(std::string_view head);  // given six bytes, if there are as many
  std::unique_ptr<Codec> (*codec)(Codec::Direction direction);
};

std::span<const PackedFormat> packed_formats();

}  // namespace leantwin::io
