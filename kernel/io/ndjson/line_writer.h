#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/io/ndjson/writer.h"

namespace leantwin::io::ndjson {

// JSON text for a sink, written as its pieces in order.
class LineWriter {
 public:
  struct Quoted {
    std::string_view text;
  };
  using Indices = std::vector<std::uint32_t>;

  explicit LineWriter(NdjsonWriter::Sink sink) : sink_(std::move(sink)) {}

  template <class... Pieces>
  void put(const Pieces&... pieces) {
    (append(pieces), ...);
  }
  template <class... Pieces>
  void line(const Pieces&... pieces) {
    put(pieces...);
    end_line();
  }
  void flush();

 private:
  void append(const char* text) { pending_ += text; }
  void append(bool flag) { pending_ += flag ? "true" : "false"; }
  void append(std::uint32_t number) { append(std::uint64_t{number}); }
  void append(std::uint64_t number);
  void append(Quoted string);
  void append(const Indices& indices);
  void end_line();

  NdjsonWriter::Sink sink_;
  std::string pending_;
};

}  // namespace leantwin::io::ndjson
