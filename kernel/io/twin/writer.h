// Writes the `.twin` text format, which docs/twin-format.md defines.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "kernel/io/twin/expectation.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io {

enum class PreludeUse : std::uint8_t {
  none,     // write every declaration
  assumed,  // the declarations follow the whole prelude and do not include it: import it
  detect,   // import those that are the prelude's own, wherever that keeps the meaning
};

enum class BinderNames : std::uint8_t {
  readable,  // drop macro scopes, rename what would shadow, and write arrows
  exact,     // keep every name, and write a shadowed variable as its index
};

enum class Notation : std::uint8_t { unicode, ascii };

struct TwinOptions {
  std::string comment{};  // any text, put at the top
  std::optional<Expectation> expectation{};
  PreludeUse prelude = PreludeUse::none;
  BinderNames binder_names = BinderNames::readable;
  Notation notation = Notation::unicode;
};

// Text in proportion to the DAG. Every recursor and redundant field that is present is written, so
// for a short text first clear those that a checker would derive.
std::string write_twin(TermStore& terms, std::span<const Declaration> declarations,
                       const TwinOptions& options = {});

}  // namespace leantwin::io
