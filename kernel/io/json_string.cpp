#include "kernel/io/json_string.h"

#include <fmt/core.h>

#include "kernel/term/utf8.h"

namespace leantwin::io {

void append_json_string(std::string& out, std::string_view text, JsonEscapes escapes) {
  out += '"';
  while (!text.empty()) {
    const auto [point, bytes] = take_character(text);
    if (point == '\n' || point == '\r') {
      out += point == '\n' ? "\\n" : "\\r";
    } else if (point < ' ' ||
               (escapes == JsonEscapes::inert && (point == '<' || is_control(point)))) {
      out += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(point));
    } else {
      if (point == '"' || point == '\\') out += '\\';
      out += bytes;
    }
  }
  out += '"';
}

}  // namespace leantwin::io
