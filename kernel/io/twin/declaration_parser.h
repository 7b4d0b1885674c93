#pragma once

#include <optional>
#include <vector>

#include "kernel/io/twin/attributes.h"
#include "kernel/io/twin/heights.h"
#include "kernel/io/twin/term_parser.h"

namespace leantwin::io::twin {

// What the files of one input have in common.
struct Session {
  TermStore& terms;
  InputLimits limits{};
  Interner interner{terms};
  Heights heights{};
};

// The declarations of one file, which follow its head.
class DeclarationParser {
 public:
  DeclarationParser(Session& session, Lexer& lexer);

  std::optional<Declaration> next();

 private:
  // The type that constructors belong to while a block is read.
  struct Owner {
    std::vector<Binder> params{};  // as constructors bind them
    bool lists_constructors = false;
  };

  Attributes& attributes();
  Attributes take_attributes();

  std::vector<Name> level_params();
  Signature signature();
  Definition definition(DefinitionKind kind);
  QuotRecord quot_record();

  InductiveBlock block();
  InductiveBlock mutual_block();
  bool block_member(InductiveBlock& block);
  void inductive_type(InductiveBlock& block);
  void short_constructor(InductiveBlock& block);
  void full_constructor(InductiveBlock& block);
  void add_constructor(InductiveBlock& block, Signature signature, Attributes given,
                       bool is_unsafe);
  void recursor(InductiveBlock& block);

  TermStore& terms_;
  Heights& heights_;
  Lexer& lexer_;
  TermParser parser_;
  std::optional<Attributes> attributes_;  // read ahead, to see whose they are
  Owner owner_;
  std::size_t examples_ = 0;
};

}  // namespace leantwin::io::twin
