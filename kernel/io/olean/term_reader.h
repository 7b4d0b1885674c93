#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "kernel/io/olean/image.h"
#include "kernel/io/options.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

// Copies names, levels and terms into a store, each object once. Cached hashes, flags and ranges
// are never read, and metadata is dropped.
class TermReader {
 public:
  // `image` has all its parts.
  TermReader(Image& image, TermStore& terms, const InputLimits& limits)
      : image_(image), terms_(terms), limits_(limits), slots_(image.words()) {}

  Name name(Ref ref);
  std::vector<Name> names(Ref list);
  Expr term(Ref ref);

 private:
  struct Unfinished {};

  template <class Value>
  Value once(Ref ref, Value (TermReader::*read)(Ref));
  Level level(Ref ref);

  Name read_name(Ref ref);
  Level read_level(Ref ref);
  Levels read_levels(Ref list);
  Expr read_term(Ref ref);
  Expr read_binder(const Object& object, ExprKind kind);
  Expr read_literal(Ref ref);

  Image& image_;
  TermStore& terms_;
  InputLimits limits_;
  std::vector<std::uint32_t> slots_;  // by word: one more than a place in `values_`, or zero
  std::vector<std::variant<Unfinished, Name, Level, Levels, Expr>> values_;
};

}  // namespace leantwin::io::olean
