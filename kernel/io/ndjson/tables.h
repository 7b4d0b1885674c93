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
  [[gnu::always_inline]] bool find(std::uint64_t index, Expr& term) const {
    const TermStore::Position position = exprs_.find(index);
    term = terms_.at(position);
    return position != TermStore::Position::none;
  }

  bool define(std::uint64_t index, Name name) { return index != 0 && names_.define(index, name); }
  bool define(std::uint64_t index, Level level) {
    return index != 0 && levels_.define(index, level);
  }
  [[gnu::always_inline]] bool define(std::uint64_t index, Expr term) {
    return exprs_.define(index, terms_.position(term));
  }

  // Hints that a term will soon be looked up: first its entry, and later the term itself.
  // Unless they are inlined early, GCC drops the calls as having no effect.
  [[gnu::always_inline]] void prefetch_entry(std::uint64_t index) const {
    __builtin_prefetch(exprs_.flat_entry(index));
  }
  [[gnu::always_inline]] void prefetch_term(std::uint64_t index) const {
    const TermStore::Position* entry = exprs_.flat_entry(index);
    if (entry == nullptr) return;
    const auto* node = terms_.at(*entry).node();
    __builtin_prefetch(node);
    __builtin_prefetch(&node->low_mask);  // a node may straddle two cache lines
  }

  void declare(Declaration declaration) {
    declarations_.push_back(std::move(declaration));
    declared_at_ = definitions();
  }
  // Read, and not yet handed on.
  std::deque<Declaration>& declarations() { return declarations_; }
  // Whether a name, a level or a term has come since the last declaration.
  [[nodiscard]] bool awaits_declaration() const { return definitions() != declared_at_; }

 private:
  [[nodiscard]] std::uint64_t definitions() const {
    return names_.count() + levels_.count() + exprs_.count();
  }

  TermStore& terms_;
  IndexTable<Name> names_;
  IndexTable<Level> levels_;
  IndexTable<TermStore::Position> exprs_;
  std::deque<Declaration> declarations_;
  std::uint64_t declared_at_ = 0;
};

}  // namespace leantwin::io::ndjson
