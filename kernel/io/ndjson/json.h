// Typed access to one record of JSON. It keeps simdjson's large header out of other files.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/term/source.h"

namespace leantwin::io::ndjson {

// What is wrong with a record. The reader adds the file and the line.
class RecordError : public InputError {
 public:
  explicit RecordError(const std::string& cause, Kind kind = Kind::malformed)
      : InputError(kind, cause) {}
};

// Valid until its parser parses again. Asking for the wrong type throws RecordError.
class Json {
 public:
  // What it is the value of; an array's items have the array's key.
  [[nodiscard]] std::string_view key() const { return key_; }

  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_string() const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::uint64_t number() const;
  [[nodiscard]] std::uint32_t count() const;
  [[nodiscard]] std::string_view string() const;
  [[nodiscard]] std::vector<Json> items() const;

  [[nodiscard]] std::vector<Json> members() const;
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  Json operator[](std::string_view key) const;

  // Throws a RecordError that reads: "key" `complaint`.
  [[noreturn]] void fail(std::string_view complaint) const;

 private:
  friend class JsonParser;
  struct Access;
  Json() = default;

  alignas(void*) std::array<std::byte, 2 * sizeof(void*)> element_{};
  std::string_view key_;
};

class JsonParser {
 public:
  JsonParser();
  ~JsonParser();

  // Throws RecordError, also for a key that is repeated in any object.
  Json parse(std::string_view text);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leantwin::io::ndjson
