// What stands before a file's first declaration.
#pragma once

#include <optional>
#include <vector>

#include "kernel/io/twin/expectation.h"
#include "kernel/io/twin/lexer.h"

namespace leantwin::io::twin {

struct Import {
  Token target;               // a module name, or a path as a string
  std::vector<Token> only{};  // of the prelude; empty for all of it

  [[nodiscard]] bool is_prelude() const { return target.text == "Prelude"; }
};

struct Head {
  std::optional<Expectation> expectation;
  std::vector<Import> imports;
};

Head read_head(Lexer& lexer);

}  // namespace leantwin::io::twin
