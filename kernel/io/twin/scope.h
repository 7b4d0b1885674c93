#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>
#include <vector>

#include "kernel/term/expr.h"

namespace leantwin::io::twin {

// One binder of a telescope.
struct Binder {
  ExprKind kind = ExprKind::pi;
  Name name{};
  Expr domain{};
  BinderInfo info = BinderInfo::plain;
};

// The names that binders have brought into scope. The anonymous name binds nothing.
class Scope {
 public:
  [[nodiscard]] std::size_t depth() const { return entries_.size(); }
  [[nodiscard]] Name name_at(std::size_t index) const { return entries_[depth() - 1 - index].name; }

  // The de Bruijn index that `name` stands for.
  [[nodiscard]] std::optional<std::size_t> index_of(Name name) const {
    const auto found = innermost_.find(name);
    if (name.is_anonymous() || found == innermost_.end() || found->second == 0) return std::nullopt;
    return depth() - found->second;
  }

  void enter(Name name) {
    std::size_t& innermost = innermost_[name];
    entries_.push_back({name, innermost});
    innermost = depth();
  }

  void leave_to(std::size_t outer_depth) {
    for (; depth() > outer_depth; entries_.pop_back()) {
      innermost_[entries_.back().name] = entries_.back().shadowed;
    }
  }

 private:
  struct Entry {
    Name name;
    std::size_t shadowed;
  };
  std::vector<Entry> entries_;
  std::unordered_map<Name, std::size_t> innermost_;  // the depth inside that binder, or zero
};

}  // namespace leantwin::io::twin
