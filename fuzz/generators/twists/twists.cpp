#include "fuzz/generators/twists/twists.h"

#include <algorithm>

#include "fuzz/generators/hostile/hostile.h"
#include "fuzz/generators/scenarios/sketch.h"
#include "fuzz/generators/syntax/survey.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/twists/edges.h"
#include "fuzz/generators/twists/history.h"
#include "fuzz/generators/twists/spots.h"
#include "kernel/term/numeral.h"

namespace leantwin::fuzz::gen {
namespace {

Expr under_redex(Draft& draft, Typed site) {
  return behind_redex(draft, site.term);
}

Expr under_conversion(Draft& draft, Typed site) {
  return converted_at_root(draft, site.term);
}

constexpr Move<Expr, Typed> kDisguises[] = {
    {2, under_redex},
    {3, under_conversion},
    {3, let_expanded, Feature::lets},
    {2, beta_expanded, Feature::beta},
    {6, annotated, Feature::metadata},
    {4, other_levels, Feature::level_spellings},
};

struct Twist {
  Feature feature;
  void (*apply)(Draft&);
  std::size_t most;  // times in one case
  bool opens_terms = false;
};

// The last leaves terms that the model cannot type.
constexpr Twist kTwists[] = {
    {Feature::disguises, disguise, 3},
    {Feature::costs, add_cost, 2},
    {Feature::history, add_history, 3},
    {Feature::hostile_names, add_hostile_name, 2, true},
    {Feature::conversion_edges, add_gates, 1, true},
};

bool has_large_numeral(const Declaration& declaration) {
  constexpr unsigned kLargest = 100;
  return has_node(declaration,
                  [](Expr term) { return term.is(ExprKind::nat) && nat_value(term) > kLargest; });
}

}  // namespace

void disguise(Draft& draft) {
  change_some_spot(draft, [&](Typed site) { return attempt(draft, kDisguises, 3, site); });
}

void twist(Draft& draft) {
  for (const Twist& each : kTwists) {
    // A scenario that is built on the feature needs little more of it.
    if (draft.result.features.contains(each.feature) && !draft.entropy.one_in(4)) continue;
    if (!draft.enabled.contains(each.feature)) continue;
    // Kernels do arithmetic on open terms in unary (E14).
    if (each.opens_terms && std::ranges::any_of(draft.result.declarations, has_large_numeral)) {
      continue;
    }
    draft.need(each.feature);
    for (std::size_t times = draft.entropy.between(1, each.most); times > 0; --times) {
      each.apply(draft);
    }
  }
  if (draft.enabled.contains(Feature::history)) add_collision(draft);
}

}  // namespace leantwin::fuzz::gen
