#pragma once

#include <cstdint>
#include <unordered_map>

#include "kernel/term/expr.h"

namespace leantwin::io::twin {

struct LevelOffset {
  Level base;  // not a successor
  std::uint64_t amount = 0;
};

// Decides which nodes get a label: those that are used twice and are not short. Any other use of
// a shared node costs a bounded amount of text, so the whole stays in proportion to the DAG.
class Sharing {
 public:
  // Count every root before the first query.
  void count(Expr root);

  bool is_labelled(Expr term);
  bool is_labelled(Level level);

  // Roughly the columns that a use of the term takes on one line.
  std::size_t width(Expr term);

  LevelOffset split(Level level);

 private:
  struct Usage {
    std::uint32_t uses = 0;
    std::uint32_t width = 0;  // written out; zero until it is measured
    bool is_applied = false;
  };

  void count(Level level);
  std::size_t width(Level level);
  std::size_t own_width(Expr term);
  std::size_t width(Name name);
  const Usage& measured(Expr term);
  const Usage& measured(Level level);

  std::unordered_map<Expr, Usage> terms_;
  std::unordered_map<Level, Usage> levels_;
  std::unordered_map<Level, LevelOffset> offsets_;
};

}  // namespace leantwin::io::twin
