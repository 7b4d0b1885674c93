#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "kernel/check/machine.h"
#include "kernel/term/claim.h"

namespace leantwin::kernel {

// Reads values back as terms, in which locals are free variables. It builds in the term store.
class Quoter {
 public:
  enum class Lets : bool { expand, name };

  Quoter(Machine& machine, std::span<const Name> level_params, Lets lets);

  Expr term(Value value);
  Level level(Value value);

  // The free variables made so far, each after those that it mentions.
  std::vector<LocalEntry> take_entries() { return std::move(entries_); }

 private:
  Expr quote(Value value);
  Levels levels(Value substitution);
  Expr closure(const Node& node);
  Expr type_of_function(Value pi);
  Expr variable(Name hint, Value type, Value value);

  Machine& machine_;
  const Heap& heap_;
  TermStore& terms_;
  std::span<const Name> level_params_;
  Lets lets_;
  std::unordered_map<Value, Expr> quoted_;
  std::unordered_map<Value, Expr> locals_;
  std::unordered_map<Value, Level> levels_;
  std::unordered_map<Name, std::uint64_t> uses_of_hint_;
  std::vector<LocalEntry> entries_;
};

}  // namespace leantwin::kernel
