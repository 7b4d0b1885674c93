#include "fuzz/reduce/single_fault.h"

#include "fuzz/reduce/passes/sites.h"
#include "fuzz/reduce/passes/typing.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kMostRepairsTried = 2000;

// Numbered, so that no ordinary file has it.
Name marker_name(TermStore& terms) {
  return terms.numbered(terms.name("_fault"), 0);
}

// axiom fault.{u} (α : Sort u) (anything : Prop) : α
Definition marker_axiom(TermStore& terms) {
  const Name level = terms.name("u");
  return axiom_for(
      {marker_name(terms),
       {level},
       terms.pi({}, terms.sort(terms.param(level)), terms.pi({}, terms.sort({}), terms.bvar(1)))});
}

std::vector<Declaration> with_marks_rewritten(TermStore& terms, std::span<const Declaration> marked,
                                              const std::function<Expr(Spine)>& rewrite) {
  std::vector<Declaration> result(marked.begin(), marked.end());
  rewrite_uses(terms, result, marker_name(terms), [&](Spine use) {
    return use.args.size() < 2 ? terms.app(use.head, use.args) : rewrite(std::move(use));
  });
  return result;
}

class FaultFinder {
 public:
  FaultFinder(TermStore& terms, std::span<const Declaration> declarations,
              std::span<const Declaration> prelude, const Predicate& is_valid)
      : terms_(terms),
        is_valid_(is_valid),
        typing_(terms, prelude),
        start_(declarations.begin(), declarations.end()) {
    if (auto* block = std::get_if<InductiveBlock>(&start_.back())) *block = bare(*block);
    start_.emplace(start_.end() - 1, marker_axiom(terms));
    typing_.enter(start_, start_.size() - 1);
    sites_ = sites_of(start_.back(), Occurrences::first_only);
    expected_.resize(sites_.size());
  }

  // Once a site repairs it, only that site's children can do better.
  std::optional<std::vector<Declaration>> run() && {
    std::optional<std::size_t> found;
    for (std::size_t site = 0; site < sites_.size() && tried_ < kMostRepairsTried; ++site) {
      if (found && sites_[site].parent != found) continue;
      const std::vector<Expr> binders = binders_above(sites_, site);
      expected_[site] = expected_type(site, binders);
      if (repairs(site, binders, expected_[site]) ||
          repairs(site, binders, typing_.type_of(sites_[site].term, binders))) {
        found = site;
      }
    }
    return std::move(marked_);
  }

 private:
  // What the surroundings ask for, or null.
  Expr expected_type(std::size_t index, std::span<const Expr> binders) {
    const Site& site = sites_[index];
    if (!site.parent) {
      const auto* definition = std::get_if<Definition>(&start_.back());
      return definition != nullptr && site.slot == 1 ? definition->signature.type : Expr();
    }
    const Expr parent = sites_[*site.parent].term;
    if (parent.is(ExprKind::app) && site.slot == 1) {
      const Expr type = typing_.reduced(typing_.type_of(parent.fn(), binders), binders);
      return type && type.is(ExprKind::pi) ? type.domain() : Expr();
    }
    if (parent.is(ExprKind::lam) && site.is_bound) {
      const Expr type = typing_.reduced(expected_[*site.parent], binders.first(binders.size() - 1));
      return type && type.is(ExprKind::pi) ? type.body() : Expr();
    }
    if (parent.is(ExprKind::let) && site.slot == 1) return parent.domain();
    // A type is wanted, and the least sort fits wherever a field can stand.
    const bool is_binder = parent.is(ExprKind::lam) || parent.is(ExprKind::pi);
    return is_binder && site.slot == 0 ? terms_.sort({}) : Expr();
  }

  bool repairs(std::size_t site, std::span<const Expr> binders, Expr type) {
    const Expr sort = typing_.reduced(typing_.type_of(type, binders), binders);
    if (!sort || !sort.is(ExprKind::sort)) return false;
    const Level level = sort.level();
    const Expr faulty = sites_[site].term;
    const Expr mark = terms_.app(terms_.constant(marker_name(terms_), terms_.levels({&level, 1})),
                                 {type, faulty});
    std::vector<Declaration> once = start_;
    substitute_at(terms_, once.back(), sites_, site, mark);
    std::vector<Declaration> everywhere = start_;
    rewrite_terms({&everywhere.back(), 1}, [&](Expr root) {
      return replace(terms_, root,
                     [&](Expr part, std::uint32_t) { return part == faulty ? mark : Expr(); });
    });
    return accepts(std::move(once)) || accepts(std::move(everywhere));
  }

  bool accepts(std::vector<Declaration> marked) {
    ++tried_;
    if (!is_valid_(with_fault_repaired(terms_, marked))) return false;
    marked_ = std::move(marked);
    return true;
  }

  TermStore& terms_;
  const Predicate& is_valid_;
  Typing typing_;
  std::vector<Declaration> start_;
  std::vector<Site> sites_;
  std::vector<Expr> expected_;
  std::size_t tried_ = 0;
  std::optional<std::vector<Declaration>> marked_;
};

}  // namespace

std::optional<std::vector<Declaration>> with_fault_marked(TermStore& terms,
                                                          std::span<const Declaration> declarations,
                                                          std::span<const Declaration> prelude,
                                                          const Predicate& is_valid) {
  return FaultFinder(terms, declarations, prelude, is_valid).run();
}

Expr marked_head(TermStore& terms, std::span<const Declaration> marked) {
  Expr head;
  with_marks_rewritten(terms, marked.last(1), [&](const Spine& use) {
    head = head_of(use.args[1]);
    return head;
  });
  return head;
}

std::vector<Declaration> with_fault_restored(TermStore& terms,
                                             std::span<const Declaration> marked) {
  std::vector<Declaration> result = with_marks_rewritten(terms, marked, [&](const Spine& use) {
    return terms.app(use.args[1], std::span(use.args).subspan(2));
  });
  const Name marker = marker_name(terms);
  std::erase_if(result, [&](const Declaration& stated) { return name_of(stated) == marker; });
  return result;
}

std::vector<Declaration> with_fault_repaired(TermStore& terms,
                                             std::span<const Declaration> marked) {
  return with_marks_rewritten(terms, marked, [&](Spine use) {
    use.args[1] = terms.pi({}, terms.sort({}), terms.bvar(0));
    return terms.app(use.head, use.args);
  });
}

}  // namespace leantwin::fuzz
