#pragma once

#include <unordered_set>

#include "kernel/term/flat_map.h"
#include "kernel/term/store.h"

namespace leantwin::io::twin {

// Makes equal terms identical, as they are in an export. Binder names and annotations count.
class Interner {
 public:
  explicit Interner(TermStore& terms) : terms_(terms) {}

  // For a node whose children are interned.
  Expr node(Expr term) { return *nodes_.insert(term).first; }
  // For any term.
  Expr whole(Expr term);

 private:
  struct ShallowHash {
    std::size_t operator()(Expr term) const;
  };
  struct ShallowEqual {
    bool operator()(Expr left, Expr right) const;
  };

  Expr with_interned_children(Expr term);

  TermStore& terms_;
  std::unordered_set<Expr, ShallowHash, ShallowEqual> nodes_;
  FlatMap<Expr> done_;
};

}  // namespace leantwin::io::twin
