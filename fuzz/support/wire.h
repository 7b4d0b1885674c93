// Numbers and texts as bytes, between a worker and its parent. They are read in the order written.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace leantwin::fuzz {

class WireWriter {
 public:
  // An integer, a boolean or an enumerator.
  template <class Number>
  WireWriter& number(Number value) {
    const auto word = static_cast<std::uint64_t>(value);
    bytes_.append(reinterpret_cast<const char*>(&word), sizeof word);
    return *this;
  }
  WireWriter& text(std::string_view value) {
    number(value.size());
    bytes_ += value;
    return *this;
  }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

// Past the end, numbers are zero and texts are empty.
class WireReader {
 public:
  explicit WireReader(std::string_view bytes) : rest_(bytes) {}

  template <class Number = std::uint64_t>
  Number number() {
    std::uint64_t word = 0;
    rest_.remove_prefix(rest_.copy(reinterpret_cast<char*>(&word), sizeof word));
    return static_cast<Number>(word);
  }
  std::string text() {
    const std::uint64_t size = number();
    std::string value(rest_.substr(0, size));
    rest_.remove_prefix(value.size());
    return value;
  }

  [[nodiscard]] std::size_t left() const { return rest_.size(); }
  // Whether the whole of the next text is there.
  [[nodiscard]] bool has_text() const {
    return left() >= sizeof(std::uint64_t) &&
           left() - sizeof(std::uint64_t) >= WireReader(rest_).number();
  }

 private:
  std::string_view rest_;
};

}  // namespace leantwin::fuzz
