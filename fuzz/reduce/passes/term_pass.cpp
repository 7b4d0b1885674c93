#include <map>

#include "fuzz/reduce/passes/passes.h"
#include "fuzz/reduce/passes/sites.h"
#include "fuzz/reduce/passes/variants.h"
#include "fuzz/support/edits.h"

namespace leantwin::fuzz {
namespace {

// In a declaration that is no heavier, each occurrence of a shared term is tried by itself too.
constexpr Weight kUnsharedWeight = 3000;

class TermShrinker {
 public:
  TermShrinker(Reduction& reduction, std::size_t position, Typing* typing)
      : reduction_(reduction), terms_(reduction.terms()), position_(position), typing_(typing) {}

  // From the top down, so that a success removes many sites. It leaves those before it in place.
  void run() {
    survey();
    for (std::size_t site = 0; site < sites_.size() && !reduction_.exhausted();) {
      if (shrink(site)) {
        survey();
      } else {
        ++site;
      }
    }
  }

 private:
  void survey() {
    const Declaration& declaration = reduction_.best()[position_];
    const bool is_light = reduction_.weight({&declaration, 1}) <= kUnsharedWeight;
    sites_ = sites_of(declaration, is_light ? Occurrences::all : Occurrences::first_only);
    if (typing_ != nullptr) typing_->enter(reduction_.best(), position_);
  }

  bool shrink(std::size_t site) {
    const Expr term = sites_[site].term;
    const TypedEdits typed =
        typing_ != nullptr ? typing_->edits_for(term, binders_above(sites_, site)) : TypedEdits();
    if (typed.hoisted_value && attempt_hoisting(typed)) return true;
    std::multimap<Weight, Substitute> lightest_first;
    for (const Substitute& substitute : typed.substitutes) {
      lightest_first.emplace(reduction_.weight(substitute.term), substitute);
    }
    for (const Expr variant : syntactic_variants(reduction_, term)) {
      lightest_first.emplace(reduction_.weight(variant), Substitute{variant});
    }
    std::vector<Expr> tried;
    for (const auto& [weight, substitute] : lightest_first) {
      if (weight >= reduction_.weight(term)) break;
      const Expr variant = substitute.term;
      const auto is_it = [&](Expr other) { return are_alike(other, variant); };
      if (std::any_of(tried.begin(), tried.end(), is_it)) continue;
      tried.push_back(variant);
      if (attempt_substituting(site, substitute)) return true;
    }
    return false;
  }

  bool are_alike(Expr left, Expr right) {
    return left.kind() == right.kind() && left.loose_mask() == right.loose_mask() &&
           reduction_.weight(left) == reduction_.weight(right) && alpha_equal(left, right);
  }

  // Only the last declaration is free to change its type.
  bool attempt_hoisting(const TypedEdits& typed) {
    const auto* old = std::get_if<Definition>(&reduction_.best()[position_]);
    if (old == nullptr || position_ + 1 < reduction_.best().size()) return false;
    Declarations candidate = reduction_.best();
    candidate.back() = Definition{
        .signature = {old->signature.name, old->signature.level_params, typed.hoisted_type},
        .value = typed.hoisted_value};
    return reduction_.attempt(std::move(candidate));
  }

  // Typing often needs all copies of a term to change together, so that comes first.
  bool attempt_substituting(std::size_t site, const Substitute& substitute) {
    Declarations once = reduction_.best();
    substitute_at(terms_, once[position_], sites_, site, substitute.term);
    if (sites_[site].is_first) {
      Declarations everywhere = substituted_everywhere(sites_[site].term, substitute.term);
      if (reduction_.weight(everywhere) < reduction_.weight(once) &&
          attempt_with(substitute.axiom, std::move(everywhere))) {
        return true;
      }
    }
    return attempt_with(substitute.axiom, std::move(once));
  }

  bool attempt_with(const std::optional<Signature>& axiom, Declarations candidate) {
    if (axiom) candidate.emplace(candidate.begin() + std::ptrdiff_t(position_), axiom_for(*axiom));
    if (!reduction_.attempt(std::move(candidate))) return false;
    if (axiom) ++position_;
    return true;
  }

  Declarations substituted_everywhere(Expr old, Expr term) {
    Declarations candidate = reduction_.best();
    const std::size_t reach = old.is_closed() ? candidate.size() - position_ : 1;
    rewrite_terms(std::span(candidate).subspan(position_, reach), [&](Expr root) {
      return replace(terms_, root, [&](Expr part, std::uint32_t) {
        if (reduction_.weight(part) > reduction_.weight(old)) return Expr();
        return are_alike(part, old) ? term : part;
      });
    });
    return candidate;
  }

  Reduction& reduction_;
  TermStore& terms_;
  std::size_t position_;
  Typing* typing_;
  std::vector<Site> sites_;  // parents first
};

}  // namespace

void shrink_terms(Reduction& reduction, std::size_t position, Typing* typing) {
  TermShrinker(reduction, position, typing).run();
}

}  // namespace leantwin::fuzz
