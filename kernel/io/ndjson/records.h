// The general path: any JSON that spells a record of formats 3.0 to 3.2.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "kernel/io/ndjson/json.h"
#include "kernel/io/ndjson/tables.h"
#include "kernel/io/options.h"

namespace leantwin::io::ndjson {

class RecordReader {
 public:
  RecordReader(ExportTables& tables, const InputLimits& limits)
      : tables_(tables), terms_(tables.terms()), limits_(limits) {}

  // Enters what the record defines in the tables. Throws RecordError.
  void read(const Json& record);

  [[nodiscard]] bool has_header() const { return version_.has_value(); }

 private:
  enum class Version : std::uint8_t { v3_0, v3_1, v3_2 };

  void read_header(const Json& meta);
  bool read_indexed(const Json& index, const Json& body);
  template <class Item>
  void define(const Json& index, Item item);

  template <class Item>
  Item get(const Json& reference) const;
  template <class Item>
  std::vector<Item> get_all(const Json& references) const;

  Name read_name(const Json& body);
  Level read_level(const Json& body);
  Expr read_term(const Json& body);
  Expr read_binder(const Json& body);
  Expr read_numeral(const Json& body);

  void read_declarations(const Json& body);
  [[nodiscard]] Declaration read_declaration(const Json& body) const;
  [[nodiscard]] Signature read_signature(const Json& body) const;
  [[nodiscard]] Definition read_definition(const Json& body, DefinitionKind kind) const;
  [[nodiscard]] InductiveBlock read_block(const Json& body) const;
  [[nodiscard]] InductiveType read_type(const Json& body) const;
  [[nodiscard]] Constructor read_constructor(const Json& body) const;
  [[nodiscard]] Recursor read_recursor(const Json& body) const;

  ExportTables& tables_;
  TermStore& terms_;
  InputLimits limits_;
  std::optional<Version> version_;
};

}  // namespace leantwin::io::ndjson
