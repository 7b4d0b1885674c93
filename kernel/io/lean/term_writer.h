#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "kernel/io/lean/code.h"
#include "kernel/io/twin/interner.h"

namespace leantwin::io::lean {

// Turns terms into code that builds them. One that is used twice gets a definition of its own, so
// the text is in proportion to the DAG. So does one that is long, since Lean compiles many small
// definitions far sooner than a large one.
class TermWriter {
 public:
  // The definitions are appended to `out`.
  TermWriter(TermStore& terms, std::string& out) : interner_(terms), out_(out) {}

  // Count every root before the first is asked for.
  void count(Expr root);
  Code code(Expr root) { return shared(interner_.whole(root)); }

 private:
  Code shared(Expr term);
  Code spelled(Expr term);
  Code application(Expr term);
  Code shared(Level level);
  Code spelled(Level level);
  Code define(std::string& label, std::string_view type, const Code& value);

  struct Usage {
    std::uint32_t uses = 0;
    std::string label{};
  };

  twin::Interner interner_;
  std::string& out_;
  std::unordered_map<Expr, Usage> terms_;
  std::unordered_map<Level, std::string> levels_;
  std::size_t labels_ = 0;
};

}  // namespace leantwin::io::lean
