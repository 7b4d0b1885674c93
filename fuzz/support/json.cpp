#include "fuzz/support/json.h"

#include <fmt/core.h>

#include <cmath>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {

Json::Json(std::string_view text) : text_("\"") {
  while (!text.empty()) {
    const auto [point, bytes] = take_character(text);
    if (point == '"' || point == '\\') {
      text_ += '\\';
      text_ += bytes;
    } else if (point == '\n') {
      text_ += "\\n";
    } else if (point == '<' || is_control(point)) {
      text_ += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(point));
    } else {
      text_ += bytes;
    }
  }
  text_ += '"';
}

Json::Json(double value) {
  if (std::isfinite(value)) text_ = fmt::format("{}", std::round(value * 1e6) / 1e6);
}

Json::Json(const JsonObject& object) : text_("{" + object.members_ + "}") {}
Json::Json(const JsonArray& array) : text_("[" + array.items_ + "]") {}

JsonObject& JsonObject::add(std::string_view key, const Json& value) {
  if (!members_.empty()) members_ += ", ";
  members_ += Json(key).text() + ": " + value.text();
  return *this;
}

JsonArray& JsonArray::add(const Json& value) {
  if (!items_.empty()) items_ += ", ";
  items_ += value.text();
  return *this;
}

JsonArray json_strings(std::span<const std::string> texts) {
  JsonArray array;
  for (const std::string& text : texts) array.add(text);
  return array;
}

}  // namespace leantwin::fuzz
