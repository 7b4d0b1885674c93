#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "kernel/io/ndjson/line_writer.h"

namespace leantwin::io::ndjson {

// Gives names, levels and terms their indices, and writes the records that are still missing.
class TermWriter {
 public:
  TermWriter(LineWriter& out, ExportDetail detail) : out_(out), keeps_metadata_(detail.metadata) {}

  std::uint32_t index(Name name);
  std::uint32_t index(Level level);
  std::uint32_t index(Expr term);

  template <class Items>
  LineWriter::Indices indices(const Items& items) {
    LineWriter::Indices result;
    for (const auto item : items) result.push_back(index(item));
    return result;
  }

  // For a level that the store need not hold.
  std::uint32_t param_index(Name name);
  // Of a name `example._example_N` that has not been written yet.
  std::uint32_t fresh_example_index(Name example);
  // No example will get it.
  void reserve(Name name);

 private:
  // What decides whether two terms share a record: the kind, and the identity of the parts.
  struct Shape {
    ExprKind kind;
    std::array<std::uint32_t, 3> parts;
    bool nondep = false;
    bool operator==(const Shape&) const = default;
  };
  static constexpr std::uint32_t kUnwritten = UINT32_MAX;
  static constexpr std::size_t kNodesInPage = 256;

  std::uint32_t write_name(Name prefix, std::string_view component);
  std::uint32_t write_level(Level level);

  std::uint32_t& known_index(Expr term);
  std::uint32_t find_or_write(Expr term);
  Shape shape_of(Expr term);
  std::uint32_t literal_id(std::string_view bytes);
  std::uint32_t& slot_of(const Shape& shape);
  void grow_slots();
  void write_term(Expr term, const Shape& shape, std::uint32_t own);

  LineWriter& out_;
  bool keeps_metadata_;
  std::unordered_map<Name, std::uint32_t> names_;
  std::unordered_map<Level, std::uint32_t> levels_;
  std::unordered_map<Name, std::uint32_t> params_;
  // The names `P._example_N` that have been written, by P's index and their text.
  std::set<std::pair<std::uint32_t, std::string>> example_names_;
  std::set<std::string> reserved_;
  std::uint64_t examples_ = 0;
  std::uint32_t next_name_ = 1;
  std::uint32_t next_level_ = 1;

  std::unordered_map<std::uintptr_t, std::vector<std::uint32_t>> pages_;  // by a node's address
  std::unordered_map<std::string_view, std::uint32_t> literals_;
  std::vector<Shape> shapes_;         // by index
  std::vector<std::uint32_t> slots_;  // an open-addressed table of indices, by shape
  // lean4export writes a binder's name before its subterms, and only if the binder is new. That is
  // known once any term below it proves new, so the names of the enclosing binders wait here.
  std::vector<Name> waiting_names_;
};

}  // namespace leantwin::io::ndjson
