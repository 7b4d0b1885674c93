#include "kernel/io/ndjson/json.h"

#include <fmt/core.h>
#include <simdjson.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <new>

#include "kernel/io/stream/text.h"
#include "kernel/term/utf8.h"

namespace leantwin::io::ndjson {

namespace dom = simdjson::dom;

struct Json::Access {
  static Json wrap(dom::element element, std::string_view key) {
    Json json;
    json.element_ = std::bit_cast<decltype(json.element_)>(element);
    json.key_ = key;
    return json;
  }
  static dom::element element(const Json& json) {
    return std::bit_cast<dom::element>(json.element_);
  }
  template <class Value>
  static Value get(const Json& json, std::string_view complaint) {
    Value value{};
    if (element(json).get(value) != simdjson::SUCCESS) json.fail(complaint);
    return value;
  }
  static dom::object object(const Json& json) {
    return get<dom::object>(json, "must be an object");
  }
};

bool Json::is_array() const {
  return Access::element(*this).is_array();
}

bool Json::is_string() const {
  return Access::element(*this).is_string();
}

bool Json::flag() const {
  return Access::get<bool>(*this, "must be true or false");
}

std::uint64_t Json::number() const {
  return Access::get<std::uint64_t>(*this, "must be a natural number");
}

std::uint32_t Json::count() const {
  const std::uint64_t value = number();
  if (value > std::numeric_limits<std::uint32_t>::max()) {
    fail(fmt::format("is {}, and must be below 2^32", value));
  }
  return static_cast<std::uint32_t>(value);
}

std::string_view Json::string() const {
  return Access::get<std::string_view>(*this, "must be a string");
}

std::vector<Json> Json::items() const {
  std::vector<Json> result;
  for (const dom::element item : Access::get<dom::array>(*this, "must be an array")) {
    result.push_back(Access::wrap(item, key_));
  }
  return result;
}

std::vector<Json> Json::members() const {
  std::vector<Json> result;
  result.reserve(2);
  for (const auto [key, value] : Access::object(*this)) result.push_back(Access::wrap(value, key));
  return result;
}

std::optional<Json> Json::find(std::string_view key) const {
  for (const auto member : Access::object(*this)) {
    if (member.key == key) return Access::wrap(member.value, member.key);
  }
  return std::nullopt;
}

Json Json::operator[](std::string_view key) const {
  if (const std::optional<Json> value = find(key)) return *value;
  fail(fmt::format("lacks the key \"{}\"", key));
}

void Json::fail(std::string_view complaint) const {
  throw RecordError(fmt::format("{} {}", key_.empty() ? "the record" : excerpt(key_), complaint));
}

struct JsonParser::State {
  // The parser's own limit on nesting bounds this recursion.
  void refuse_repeated_keys(dom::element value) {
    if (dom::array items; value.get(items) == simdjson::SUCCESS) {
      for (const dom::element item : items) refuse_repeated_keys(item);
    } else if (dom::object members; value.get(members) == simdjson::SUCCESS) {
      keys.clear();
      for (const auto member : members) keys.push_back(member.key);
      std::sort(keys.begin(), keys.end());
      if (const auto twice = std::adjacent_find(keys.begin(), keys.end()); twice != keys.end()) {
        throw RecordError(fmt::format("the key {} is repeated", excerpt(*twice)));
      }
      for (const auto member : members) refuse_repeated_keys(member.value);
    }
  }

  [[noreturn]] static void fail(simdjson::error_code error, std::string_view text) {
    switch (error) {
      case simdjson::MEMALLOC:
        throw std::bad_alloc();
      case simdjson::CAPACITY:
        throw RecordError("a record of 4 GiB cannot be read", InputError::Kind::unsupported);
      case simdjson::UTF8_ERROR:
        throw RecordError(fmt::format("invalid UTF-8 at column {}", utf8_prefix(text) + 1));
      case simdjson::DEPTH_ERROR:
        throw RecordError("brackets are nested more deeply than in any record");
      case simdjson::NUMBER_ERROR:
        throw RecordError("a number is ill-formed, or past 2^64: " + excerpt(text));
      case simdjson::STRING_ERROR:
        throw RecordError("a string has a bad escape or half a surrogate pair: " + excerpt(text));
      case simdjson::UNESCAPED_CHARS:
        throw RecordError("a string has an unescaped control character: " + excerpt(text));
      default:
        throw RecordError("not a JSON record: " + excerpt(text));
    }
  }

  dom::parser parser;
  std::vector<std::string_view> keys;
};

JsonParser::JsonParser() : state_(std::make_unique<State>()) {}
JsonParser::~JsonParser() = default;

Json JsonParser::parse(std::string_view text) {
  dom::element root;
  const simdjson::error_code error = state_->parser.parse(text.data(), text.size()).get(root);
  if (error != simdjson::SUCCESS) State::fail(error, text);
  state_->refuse_repeated_keys(root);
  return Json::Access::wrap(root, {});
}

}  // namespace leantwin::io::ndjson
