// JSON output. Any bytes make a valid string: what is not UTF-8 becomes U+FFFD, and what could
// drive a terminal or close an HTML script element is escaped.
#pragma once

#include <concepts>
#include <span>
#include <string>
#include <string_view>

namespace leantwin::fuzz {

class JsonObject;
class JsonArray;

// One value, already written. The default is null.
class Json {
 public:
  // NOLINTBEGIN(google-explicit-constructor): these conversions are the interface
  Json() = default;
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool value) : text_(value ? "true" : "false") {}
  Json(std::integral auto value) : text_(std::to_string(value)) {}
  Json(double value);
  Json(const JsonObject& object);
  Json(const JsonArray& array);
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_ = "null";
};

class JsonObject {
 public:
  JsonObject& add(std::string_view key, const Json& value);

 private:
  friend class Json;
  std::string members_;
};

class JsonArray {
 public:
  JsonArray& add(const Json& value);

 private:
  friend class Json;
  std::string items_;
};

JsonArray json_strings(std::span<const std::string> texts);

}  // namespace leantwin::fuzz
