#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/io/olean/term_reader.h"
#include "kernel/term/declaration.h"

namespace leantwin::io::olean {

// The tags of Lean's `ConstantInfo`.
enum class ConstantKind : std::uint8_t {
  axiom,
  definition,
  theorem,
  opaque,
  quotient,
  inductive,
  constructor,
  recursor,
};

// A constant whose terms have not been read yet.
struct Constant {
  Name name;
  ConstantKind kind;
  Object value;
};

// Whether it is neither unsafe nor partial.
bool is_safe(const Constant& constant);

class ConstantReader {
 public:
  ConstantReader(Image& image, TermReader& reader) : image_(image), reader_(reader) {}

  // It must have the name under which its module lists it.
  Constant constant(Name listed, Ref ref);

  // Only in an inductive block does the first keep metadata.
  Signature signature(const Constant& constant);
  Signature exact_signature(const Constant& constant);

  // A theorem's mutual block; nothing for another kind of constant.
  std::vector<Name> theorems_with(const Constant& constant);

  // The constant that this one is declared with: a constructor's type, the first type of a block,
  // the first of mutually recursive unsafe definitions, or else itself.
  Name leader(const Constant& constant);

  // The constants of one inductive block, quotient package or mutual block, in their proper order.
  std::vector<Declaration> declarations(std::span<const Constant> group);

 private:
  Definition definition(const Constant& constant);
  Hints hints(Ref ref);
  InductiveBlock block(std::span<const Constant> group);
  InductiveType inductive_type(const Constant& constant);
  Constructor constructor(const Constant& constant);
  Recursor recursor(const Constant& constant);

  Image& image_;
  TermReader& reader_;
};

}  // namespace leantwin::io::olean
