// Some of Lean's choices in a block follow its spelling: metadata, `have` for `let`, and the form
// of a level. Where a block states nothing, we choose as Lean would. But an export has lost its
// metadata and its `have`s, so a stated choice stands if some spelling of the block would lead Lean
// to it. Each such choice is sound: it gives a weaker recursor, or more motives for one type.
#pragma once

#include <utility>
#include <vector>

#include "kernel/check/inductive/family.h"

namespace leantwin::kernel {

// Lean's flag `isReflexive`, on which nothing in the kernel rests.
bool choose_reflexive(const Family& family);

// For the one constructor of a type that may be a proposition, if its indices show all its data.
bool choose_large_elimination(const Family& family, const Variant& only);

// The type of a container or of its constructor at these levels, which Lean simplifies a little.
Expr instantiate_as_lean(const Family& family, const Constant& constant, Levels levels);

// Tells which nested occurrences are one member.
class Occurrences {
 public:
  explicit Occurrences(const Family& family);

  // Two occurrences may share a member if their keys match.
  [[nodiscard]] Expr key_of(Expr occurrence);
  [[nodiscard]] bool match(Expr key, Expr other) const;

  // Whether the stated recursor has a motive at this position for an occurrence with this key.
  [[nodiscard]] bool is_stated_at(std::size_t position, Expr key);

 private:
  Level representative(Level level);

  const Family& family_;
  const Recursor* stated_;
  std::vector<Expr> motives_;
  std::vector<Level> representatives_;
};

}  // namespace leantwin::kernel
