#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace leantwin::io {

enum class JsonEscapes : std::uint8_t {
  as_lean,  // just those of Lean's JSON printer
  inert,    // also of `<` and all control characters, for a terminal or a page
};

// Appends `text` in quotes. A byte that is not UTF-8 becomes U+FFFD.
void append_json_string(std::string& out, std::string_view text, JsonEscapes escapes);

}  // namespace leantwin::io
