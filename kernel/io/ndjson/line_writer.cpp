#include "kernel/io/ndjson/line_writer.h"

#include <array>
#include <charconv>

#include "kernel/io/json_string.h"

namespace leantwin::io::ndjson {

void LineWriter::flush() {
  if (!pending_.empty()) sink_(pending_);
  pending_.clear();
}

void LineWriter::append(std::uint64_t number) {
  std::array<char, 20> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), number).ptr;
  pending_.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void LineWriter::append(Quoted string) {
  append_json_string(pending_, string.text, JsonEscapes::as_lean);
}

void LineWriter::append(const Indices& indices) {
  pending_ += '[';
  for (const std::uint32_t& index : indices) {
    if (&index != indices.data()) pending_ += ',';
    append(index);
  }
  pending_ += ']';
}

void LineWriter::end_line() {
  constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;
  pending_ += '\n';
  if (pending_.size() >= kPieceBytes) flush();
}

}  // namespace leantwin::io::ndjson
