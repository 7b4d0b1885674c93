#include "fuzz/support/edits.h"

#include <unordered_map>

#include "fuzz/support/records.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz {
namespace {

class UseRewriter {
 public:
  UseRewriter(TermStore& terms, Name name, const std::function<Expr(Spine)>& rewrite)
      : terms_(terms), name_(name), rewrite_(rewrite) {}

  Expr operator()(Expr term) {
    if (const auto known = done_.find(term); known != done_.end()) return known->second;
    const Expr result = deep([&] { return rewritten(term); });
    return done_[term] = result;
  }

 private:
  Expr rewritten(Expr term) {
    Spine spine = spine_of(term);
    const Spine before = spine;
    for (Expr& arg : spine.args) arg = (*this)(arg);
    if (spine.head.is(ExprKind::constant) && spine.head.name() == name_) {
      return rewrite_(std::move(spine));
    }
    spine.head =
        map_children(terms_, spine.head, [&](Expr child, std::uint32_t) { return (*this)(child); });
    if (spine.head == before.head && spine.args == before.args) return term;
    return terms_.app(spine.head, spine.args);
  }

  TermStore& terms_;
  Name name_;
  const std::function<Expr(Spine)>& rewrite_;
  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

Definition axiom_for(const Signature& signature) {
  return {.kind = DefinitionKind::axiom, .signature = signature};
}

bool is_axiom(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  return definition != nullptr && definition->kind == DefinitionKind::axiom;
}

bool have_like_heads(Expr left, Expr right) {
  if (!left || !right) return false;
  const Expr first = head_of(left);
  const Expr second = head_of(right);
  const bool is_named = first.is(ExprKind::constant) || first.is(ExprKind::fvar);
  return first.kind() == second.kind() && (!is_named || first.name() == second.name());
}

Expr lowered(TermStore& terms, Expr term, std::uint32_t count) {
  if (count == 0 || term.is_closed()) return term;
  if (count >= kMaskWidth || (term.loose_mask() & ((std::uint64_t{1} << count) - 1)) != 0)
    return {};
  return instantiate(terms, term, std::vector(count, terms.sort({})));
}

Expr beta_applied(TermStore& terms, Expr head, std::span<const Expr> args) {
  std::size_t taken = 0;
  for (; taken < args.size() && head.is(ExprKind::lam); ++taken) head = head.body();
  return terms.app(instantiate(terms, head, args.first(taken)), args.subspan(taken));
}

void rewrite_terms(std::span<Declaration> declarations, const std::function<Expr(Expr)>& rewrite) {
  for (Declaration& declaration : declarations) {
    for (Expr* slot : term_slots(declaration)) *slot = rewrite(*slot);
  }
}

void rewrite_uses(TermStore& terms, std::span<Declaration> declarations, Name name,
                  const std::function<Expr(Spine)>& rewrite) {
  UseRewriter rewriter(terms, name, rewrite);
  rewrite_terms(declarations, std::ref(rewriter));
}

void inline_definition(TermStore& terms, std::span<Declaration> declarations,
                       const Definition& definition) {
  const Signature& signature = definition.signature;
  rewrite_uses(terms, declarations, signature.name, [&](const Spine& use) {
    const Expr value = instantiate_levels(terms, definition.value, signature.level_params,
                                          use.head.levels().span());
    return beta_applied(terms, value, use.args);
  });
}

}  // namespace leantwin::fuzz
