#include "kernel/io/twin/prelude.h"

#include "kernel/io/twin/reader.h"

namespace leantwin::io {

std::string_view prelude_text() {
  return
#include "prelude_text.inc"
      ;
}

std::vector<Declaration> prelude(TermStore& terms) {
  return parse_twin(terms, prelude_text());
}

}  // namespace leantwin::io
