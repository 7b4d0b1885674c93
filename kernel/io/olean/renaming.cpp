#include "kernel/io/olean/renaming.h"

#include <algorithm>
#include <functional>

#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::olean {
namespace {

// Rewrites, in place, each name of a constant and each term that a declaration's records hold.
struct FieldRewriter {
  std::function<Name(Name)> on_name;
  std::function<Expr(Expr)> on_term;

  template <class... Fields>
  void each(Fields&... fields) const {
    ((*this)(fields), ...);
  }
  template <class Item>
  void operator()(std::vector<Item>& items) const {
    for (Item& item : items) each(item);
  }
  template <class Item>
  void operator()(std::optional<Item>& item) const {
    if (item) each(*item);
  }
  void operator()(Name& name) const { name = on_name(name); }
  void operator()(Expr& term) const { term = term ? on_term(term) : term; }
  void operator()(Signature& it) const { each(it.name, it.type); }
  void operator()(Definition& it) const { each(it.signature, it.value, it.all); }
  void operator()(QuotRecord& it) const { each(it.signature); }
  void operator()(InductiveType& it) const { each(it.signature, it.constructors, it.all); }
  void operator()(Constructor& it) const { each(it.signature, it.owner); }
  void operator()(RecursorRule& it) const { each(it.constructor, it.rhs); }
  void operator()(Recursor& it) const { each(it.signature, it.all, it.rules); }
  void operator()(InductiveBlock& it) const { each(it.types, it.constructors, it.recursors); }
};

// All but its terms.
Declaration outline_of(Declaration declaration) {
  std::visit(FieldRewriter{std::identity(), [](Expr) { return Expr(); }}, declaration);
  return declaration;
}

}  // namespace

Declaration renamed(TermStore& terms, Declaration declaration, const Renaming& renaming) {
  const auto rename = [&](Name name) {
    const auto found = renaming.find(name);
    return found == renaming.end() ? name : found->second;
  };
  std::unordered_map<Expr, Expr> projections;
  std::function<Expr(Expr)> rename_in = [&](Expr term) {
    return replace(terms, term, [&](Expr part, std::uint32_t) {
      const bool names_constant = part.is(ExprKind::constant) || part.is(ExprKind::proj);
      if (!names_constant || !renaming.contains(part.name())) return Expr();
      if (part.is(ExprKind::constant)) return terms.constant(rename(part.name()), part.levels());
      Expr& known = projections[part];
      if (!known) {
        const Expr subject = deep([&] { return rename_in(part.subject()); });
        known = terms.proj(rename(part.name()), part.index(), subject);
      }
      return known;
    });
  };
  std::visit(FieldRewriter{rename, rename_in}, declaration);
  return declaration;
}

bool same_declaration(const Declaration& left, const Declaration& right) {
  const std::vector<Expr> lefts = stated_terms(left);
  const std::vector<Expr> rights = stated_terms(right);
  return outline_of(left) == outline_of(right) &&
         std::ranges::equal(lefts, rights, syntactically_equal);
}

}  // namespace leantwin::io::olean
