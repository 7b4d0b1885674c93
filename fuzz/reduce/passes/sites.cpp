#include "fuzz/reduce/passes/sites.h"

#include <unordered_set>

#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {

std::vector<Site> sites_of(Declaration declaration, Occurrences occurrences) {
  std::vector<Site> pending;
  for (const Expr* slot : term_slots(declaration)) pending.push_back({*slot, {}, pending.size()});
  std::vector<Site> sites;
  std::unordered_set<Expr> seen;
  while (!pending.empty()) {
    Site site = pending.back();
    pending.pop_back();
    site.is_first = seen.insert(site.term).second;
    if (!site.is_first && occurrences == Occurrences::first_only) continue;
    std::size_t slot = 0;
    for_each_child(site.term, [&](Expr child, std::uint32_t binders) {
      pending.push_back({child, sites.size(), slot++, binders > 0});
    });
    sites.push_back(site);
  }
  return sites;
}

std::vector<Expr> binders_above(std::span<const Site> sites, std::size_t site) {
  std::vector<Expr> binders;
  for (; sites[site].parent; site = *sites[site].parent) {
    if (sites[site].is_bound) binders.push_back(sites[*sites[site].parent].term);
  }
  return {binders.rbegin(), binders.rend()};
}

void substitute_at(TermStore& terms, Declaration& declaration, std::span<const Site> sites,
                   std::size_t site, Expr term) {
  for (; sites[site].parent; site = *sites[site].parent) {
    const Expr parent = sites[*sites[site].parent].term;
    std::vector<Expr> children;
    for_each_child(parent, [&](Expr child, std::uint32_t) { children.push_back(child); });
    children[sites[site].slot] = term;
    term = with_children(terms, parent, children);
  }
  *term_slots(declaration)[sites[site].slot] = term;
}

}  // namespace leantwin::fuzz
