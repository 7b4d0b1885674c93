#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "kernel/io/twin/scope.h"
#include "kernel/io/twin/writer.h"

namespace leantwin::io::twin {

enum class Use : std::uint8_t { unused, possible };

// Chooses the names that binders are written with, and keeps those in scope.
class BinderNamer {
 public:
  BinderNamer(TermStore& terms, const TwinOptions& options)
      : terms_(terms), style_(options.binder_names), notation_(options.notation) {}

  [[nodiscard]] const Scope& scope() const { return scope_; }

  // Returns the name to write.
  Name enter(Name original, Use use);
  void enter_arrow();
  void leave_to(std::size_t depth);

 private:
  Name stem_of(Name original);

  TermStore& terms_;
  BinderNames style_;
  Notation notation_;
  Scope scope_;
  std::vector<Name> stems_;  // of the binders in scope
  std::unordered_map<Name, std::size_t> stem_counts_;
};

}  // namespace leantwin::io::twin
