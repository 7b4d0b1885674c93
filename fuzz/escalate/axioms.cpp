#include "fuzz/escalate/axioms.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "fuzz/escalate/sampler.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz::escalate {
namespace {

// Each use starts the same sample anew, so that equal uses get equal values.
class UseFiller {
 public:
  UseFiller(Workbench& bench, std::size_t sample) : bench_(bench), sample_(sample) {}

  void add(Name axiom) { axioms_.insert(axiom); }

  Expr operator()(Expr term) {
    if (!mentions_one(term)) return term;
    TermStore& terms = bench_.terms();
    if (term.is(ExprKind::let)) {
      const Expr value = term.let_value();
      return (*this)(instantiate(terms, term.body(), {&value, 1}));
    }
    if (term.is(ExprKind::lam) || term.is(ExprKind::pi)) {
      Locals locals(bench_);
      const Expr body = (*this)(locals.open(
          terms.binder(term.kind(), term.name(), (*this)(term.domain()), term.body(), {})));
      return locals.close(term.kind(), body);
    }
    const bool is_use = term.is(ExprKind::app) && is_one(term.fn());
    if (is_one(term)) throw NoWay{};
    term = map_children(terms, term, [&](Expr child, std::uint32_t) {
      return is_use && child == term.fn() ? child : (*this)(child);
    });
    return is_use ? Sampler(bench_, sample_).inhabitant(bench_.infer(term)) : term;
  }

 private:
  [[nodiscard]] bool is_one(Expr term) const {
    return term.is(ExprKind::constant) && axioms_.contains(term.name());
  }

  [[nodiscard]] bool mentions_one(Expr term) const {
    bool found = false;
    for_each_node({&term, 1}, [&](Expr part) { return !(found = found || is_one(part)); });
    return found;
  }

  Workbench& bench_;
  std::size_t sample_;
  std::unordered_set<Name> axioms_;
};

}  // namespace

Declarations with_axioms_defined(Workbench& bench, Declarations declarations, std::size_t sample) {
  std::vector<std::size_t> users;
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    const bool is_lemma = position + 1 == declarations.size() &&
                          std::holds_alternative<Definition>(declarations[position]);
    if (!is_lemma && !is_axiom(declarations[position])) users.push_back(position);
  }
  const std::vector<std::size_t> needed =
      DependencyIndex(bench.terms(), declarations).closure(std::move(users));

  bench.enter({});
  UseFiller filler(bench, sample);
  Sampler sampler(bench, sample);
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    Declaration& declaration = declarations[position];
    const std::vector<Signature*> signatures = signatures_of(declaration);
    if (!signatures.empty()) bench.set_level_params(signatures.back()->level_params);
    rewrite_terms({&declaration, 1}, std::ref(filler));
    if (is_axiom(declaration) && is_safe(declaration) && position + 1 < declarations.size()) {
      auto& axiom = std::get<Definition>(declaration);
      const Expr type = axiom.signature.type;
      const Expr value = or_none([&] { return sampler.inhabitant(type); });
      if (!value && type.is(ExprKind::pi) && type.body().is(ExprKind::bvar)) {
        filler.add(axiom.signature.name);
      } else if (value && std::ranges::binary_search(needed, position)) {
        axiom.kind = DefinitionKind::definition;
        axiom.value = value;
      }
    }
    bench.add(declaration);
  }
  return declarations;
}

Definition with_axioms_bound(TermStore& terms, std::span<const Declaration> before,
                             Definition lemma) {
  for (auto declaration = before.rbegin(); declaration != before.rend(); ++declaration) {
    if (!is_axiom(*declaration) || !is_safe(*declaration)) continue;
    const Signature& axiom = std::get<Definition>(*declaration).signature;
    std::vector<Levels> instances;
    for_each_node(stated_terms(lemma), [&](Expr term) {
      if (term.is(ExprKind::constant) && term.name() == axiom.name &&
          term.levels().size() == axiom.level_params.size() &&
          std::ranges::find(instances, term.levels()) == instances.end()) {
        instances.push_back(term.levels());
      }
      return true;
    });
    for (const Levels levels : instances) {
      const auto bound = [&](ExprKind kind, Expr root) {
        const Expr body = replace(terms, root, [&](Expr term, std::uint32_t binders) {
          const bool is_use =
              term.is(ExprKind::constant) && term.name() == axiom.name && term.levels() == levels;
          return is_use ? terms.bvar(binders) : Expr();
        });
        const Expr type = instantiate_levels(terms, axiom.type, axiom.level_params, levels.span());
        return terms.binder(kind, terms.name("x"), type, body, BinderInfo::plain);
      };
      lemma.signature.type = bound(ExprKind::pi, lemma.signature.type);
      lemma.value = bound(ExprKind::lam, lemma.value);
    }
  }
  return lemma;
}

}  // namespace leantwin::fuzz::escalate
