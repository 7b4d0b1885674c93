// The state of one reduction: the smallest version so far, and the measure by which it is smallest.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <functional>
#include <unordered_map>
#include <vector>

#include "fuzz/reduce/reduce.h"

namespace leantwin::fuzz {

using Declarations = std::vector<Declaration>;

// About the length as text, were nothing shared. A DAG makes that exponential, hence the type.
using Weight = long double;

class Reduction {
 public:
  Reduction(TermStore& terms, Declarations start, const Predicate& holds,
            const ReduceOptions& options);

  [[nodiscard]] TermStore& terms() const { return terms_; }
  [[nodiscard]] const ReduceOptions& options() const { return options_; }
  // A success replaces it, so hold no reference into it across an attempt.
  [[nodiscard]] const Declarations& best() const { return best_; }
  [[nodiscard]] std::size_t successes() const { return successes_; }
  [[nodiscard]] bool exhausted() const;

  Weight weight(Expr term);
  Weight weight(std::span<const Declaration> declarations);

  // Keeps a candidate if it is lighter and the predicate holds. So every reduction ends.
  bool attempt(Declarations candidate);

  // Tries `edit` on all of `items` at once, then on halves, and so on down to single ones, the last
  // first. `edit` gets each group, and makes a candidate of the present best.
  template <class Item, class Edit>
  void attempt_in_groups(std::span<const Item> items, const Edit& edit) {
    if (items.empty() || exhausted() || attempt(edit(items)) || items.size() == 1) return;
    attempt_in_groups(items.subspan(items.size() / 2), edit);
    attempt_in_groups(items.first(items.size() / 2), edit);
  }

 private:
  Weight own_weight(Expr term);
  Weight weight(Level level);

  TermStore& terms_;
  const Predicate& holds_;
  const ReduceOptions& options_;
  std::unordered_map<Expr, Weight> term_weights_;
  std::unordered_map<Level, Weight> level_weights_;
  Declarations best_;
  Weight best_weight_;
  std::size_t tests_ = 0;
  std::size_t successes_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace leantwin::fuzz
