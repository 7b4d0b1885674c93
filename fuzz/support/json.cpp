#include "fuzz/support/json.h"

#include <fmt/core.h>

#include <cmath>

#include "kernel/io/json_string.h"

namespace leantwin::fuzz {

Json::Json(std::string_view text) : text_() {
  io::append_json_string(text_, text, io::JsonEscapes::inert);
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
