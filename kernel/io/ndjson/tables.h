#pragma once

#include <cstdint>
#include <deque>

#include "kernel/io/ndjson/index_table.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io::ndjson {

// What the records so far have built. Each `find` and `define` tells whether it succeeded.
class ExportTables {
 public:
  explicit ExportTables(TermStore& terms) : terms_(terms) {}

  [[nodiscard]] TermStore& terms() const { return terms_; }

  // Index 0 is the anonymous name, and the level zero.
  bool find(std::uint64_t index, Name& name) const {
    name = index == 0 ? Name() : names_.find(index);
    return index == 0 || name != Name();
  }
  bool find(std::uint64_t index, Level& level) const {
    level = index == 0 ? Level() : levels_.find(index);
    return index == 0 || level != Level();
  }
  bool find(std::uint64_t index, Expr& term) const {
    const TermStore::Position position = exprs_.find(index);
    term = terms_.at(position);
    return position != TermStore::Position::none;
  }

  bool define(std::uint64_t index, Name name) { return index != 0 && names_.define(index, name); }
  bool define(std::uint64_t index, Level level) {
    return index != 0 && levels_.define(index, level);
  }
  bool define(std::uint64_t index, Expr term) {
    return exprs_.define(index, terms_.position(term));
  }

  // Read, and not yet handed on. One record of format 3.0 may hold several.
  std::deque<Declaration>& declarations() { return declarations_; }

 private:
  TermStore& terms_;
  IndexTable<Name> names_;
  IndexTable<Level> levels_;
  IndexTable<TermStore::Position> exprs_;
  std::deque<Declaration> declarations_;
};

}  // namespace leantwin::io::ndjson
