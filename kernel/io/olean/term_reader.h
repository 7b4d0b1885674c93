#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <variant>
#include <vector>

#include "kernel/io/olean/image.h"
#include "kernel/io/options.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

// Copies names, levels and terms into a store, each object once. Cached hashes, flags and ranges
// are never read.
class TermReader {
 public:
  // `image` has all its parts.
  TermReader(Image& image, TermStore& terms, const InputLimits& limits)
      : image_(image), terms_(terms), limits_(limits), pages_(image.words() / kPageWords + 1) {}

  Name name(Ref ref);
  std::vector<Name> names(Ref list);
  // Without metadata, which typing ignores.
  Expr term(Ref ref);
  // With it, for where Lean goes by syntax: inductive blocks, and merging duplicates.
  Expr exact_term(Ref ref);

 private:
  struct Unfinished {};
  struct Term {
    Expr plain;
    bool had_metadata;
  };
  static constexpr std::size_t kPageWords = 1024;
  using Page = std::array<std::uint32_t, kPageWords>;

  template <class Value>
  Value once(Ref ref, Value (TermReader::*read)(Ref));
  Level level(Ref ref);

  Name read_name(Ref ref);
  Level read_level(Ref ref);
  Levels read_levels(Ref list);
  Term read_term(Ref ref);
  Expr read_node(const Object& object);
  Name read_data(Ref entries);
  Expr read_binder(const Object& object, ExprKind kind);
  Expr read_literal(Ref ref);

  Image& image_;
  TermStore& terms_;
  InputLimits limits_;
  // By word: one more than a place in `values_`, or zero. Little of an import is ever read.
  std::vector<std::unique_ptr<Page>> pages_;
  std::vector<std::variant<Unfinished, Name, Level, Levels, Term>> values_;
  std::uint64_t metadata_met_ = 0;
  std::unordered_map<Ref, Expr> exact_;
};

}  // namespace leantwin::io::olean
