// Structures as JSON, in a campaign's record and between processes. A structure lists its fields
// once, for writing and for reading, in a function `fields` like those below.
#pragma once

#include <simdjson.h>

#include <stdexcept>
#include <string>
#include <type_traits>

#include "fuzz/support/json.h"
#include "kernel/term/verdict.h"

namespace leantwin::fuzz {

void fields(Exhibit& item, auto& field) {
  field("label", item.label), field("text", item.text);
}
void fields(Verdict& item, auto& field) {
  field("reason", item.reason), field("message", item.message), field("exhibits", item.exhibits);
}

template <class Item>
concept JsonScalar = std::is_arithmetic_v<Item> || std::is_same_v<Item, std::string>;
template <class Item>
concept JsonOptional = requires(Item item) { item.has_value(); };
template <class Item>
concept JsonList = requires(Item item) { item.emplace_back(); };
// Other enumerators are written as numbers, so they must not be stored.
template <class Item>
concept NamedEnum = std::is_same_v<Item, Reason> || requires { Item::last; };

struct FieldWriter {
  JsonObject object{};

  void operator()(const char* key, const auto& item) { object.add(key, encoded(item)); }
  void added(const char* key, const auto& item) { (*this)(key, item); }

  template <class Item>
  static Json encoded(const Item& item) {
    if constexpr (JsonScalar<Item>) {
      return item;
    } else if constexpr (NamedEnum<Item>) {
      return to_string(item);
    } else if constexpr (std::is_enum_v<Item>) {
      return static_cast<std::uint64_t>(item);
    } else if constexpr (JsonOptional<Item>) {
      return item ? encoded(*item) : Json();
    } else if constexpr (JsonList<Item>) {
      JsonArray array;
      for (const auto& element : item) array.add(encoded(element));
      return array;
    } else {
      FieldWriter writer;
      fields(const_cast<Item&>(item), writer);
      return writer.object;
    }
  }
};

struct FieldReader {
  simdjson::dom::element object;

  void operator()(const char* key, auto& item) const { read(object[key].value(), item); }
  // For a field that older files lack.
  void added(const char* key, auto& item) const {
    if (simdjson::dom::element found; object[key].get(found) == simdjson::SUCCESS)
      read(found, item);
  }

  template <class Item>
  static void read(simdjson::dom::element json, Item& item) {
    if constexpr (std::is_same_v<Item, std::string>) {
      item = json.get_string().value();
    } else if constexpr (JsonScalar<Item>) {
      item = json.get<Item>().value();
    } else if constexpr (NamedEnum<Item>) {
      item = named<Item>(json.get_string().value());
    } else if constexpr (std::is_enum_v<Item>) {
      item = static_cast<Item>(json.get_uint64().value());
    } else if constexpr (JsonOptional<Item>) {
      if (!json.is_null()) read(json, item.emplace());
    } else if constexpr (JsonList<Item>) {
      const simdjson::dom::array array = json.get_array().value();
      for (const simdjson::dom::element element : array) read(element, item.emplace_back());
    } else {
      FieldReader reader{json};
      fields(item, reader);
    }
  }

  template <class Kind>
  static Kind named(std::string_view name) {
    if constexpr (std::is_same_v<Kind, Reason>) {
      if (name == to_string(Reason::none)) return Reason::none;
      if (const std::optional<Reason> reason = parse_reason(name)) return *reason;
    } else {
      for (std::uint8_t index = 0; index <= static_cast<std::uint8_t>(Kind::last); ++index) {
        if (to_string(Kind{index}) == name) return Kind{index};
      }
    }
    throw std::runtime_error("it has the unknown word " + Json(name).text());
  }
};

// One line, with no line break.
std::string encode(const auto& item) {
  return FieldWriter::encoded(item).text();
}

// Throws std::runtime_error.
template <class Item>
Item decode(const std::string& json) try {
  simdjson::dom::parser parser;
  Item item{};
  FieldReader::read(parser.parse(json).value(), item);
  return item;
} catch (const simdjson::simdjson_error& error) {
  throw std::runtime_error(std::string("it is damaged: ") + error.what());
}

}  // namespace leantwin::fuzz
