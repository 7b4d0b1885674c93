// An inductive block whose parameters and fields are still variables.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

struct ConstructorSketch {
  std::size_t owner = 0;
  Exprs params{};
  Exprs fields{};
  Expr result{};
};

struct Sketch {
  Level level{};
  Exprs params{};
  Exprs visible{};     // the parameters that may occur anywhere
  Expr carrier{};      // if not null, a parameter that occurs only as the block itself may
  Exprs containers{};  // the types of recursive fields so far, of which some are containers
  std::vector<Signature> types{};
  std::vector<ConstructorSketch> constructors{};
};

struct BlockShape {
  Level level{};
  bool is_container = false;
  bool is_structure = false;
  bool is_small = false;
};

// The draft is sealed, here and below; the block's types are known to the model.
Sketch sketch_block(Draft& draft, const BlockShape& shape);
InductiveBlock block_of(Draft& draft, const Sketch& sketch);

// A type of the block at its parameters, and at some indices.
Expr occurrence(Draft& draft, const Sketch& sketch, std::size_t member);
Expr occurrence(Draft& draft, const Sketch& sketch);
enum class Universe : std::uint8_t { same, other };
// A container of `content`, or else of an occurrence. It must lie in the block's universe. May
// fail.
Expr nested_occurrence(Draft& draft, const Sketch& sketch, Expr content,
                       Universe universe = Universe::same);
// A type that does not mention the block, and fits in its universe.
Expr field_type(Draft& draft, const Sketch& sketch, int depth);
// A redex that reduces to `type` at the head.
Expr behind_redex(Draft& draft, Expr type);
// A redex that reduces to `kept`, and mentions `dropped`.
Expr dropping(Draft& draft, Expr dropped, Expr kept);

// block_faults.cpp: each makes the planned fault, if it is of its kind and finds a place.
void spoil_container(Draft& draft, Sketch& sketch);
void spoil_sketch(Draft& draft, Sketch& sketch);
void spoil_lists(Draft& draft, InductiveBlock& block);

}  // namespace leantwin::fuzz::gen
