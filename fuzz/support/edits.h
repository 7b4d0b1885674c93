// Small rewrites that several passes use.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {

Definition axiom_for(const Signature& signature);
bool is_axiom(const Declaration& declaration);

// Whether both are terms, and their heads are of one kind and, if they are named, of one name.
bool have_like_heads(Expr left, Expr right);

// `term` as it reads outside its innermost `count` binders. Null if it may use one of them.
Expr lowered(TermStore& terms, Expr term, std::uint32_t count);

// Applies `head` to `args`, substituting them for as many of its lambdas as there are.
Expr beta_applied(TermStore& terms, Expr head, std::span<const Expr> args);

// Sets each term of each declaration to `rewrite` of it.
void rewrite_terms(std::span<Declaration> declarations, const std::function<Expr(Expr)>& rewrite);

// Replaces each use of the constant `name`, with all its arguments, inner uses first.
void rewrite_uses(TermStore& terms, std::span<Declaration> declarations, Name name,
                  const std::function<Expr(Spine)>& rewrite);

// Replaces each use of the definition by its value, applied to the arguments.
void inline_definition(TermStore& terms, std::span<Declaration> declarations,
                       const Definition& definition);

}  // namespace leantwin::fuzz
