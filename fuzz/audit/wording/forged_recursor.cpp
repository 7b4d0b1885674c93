#include "fuzz/audit/wording/forged_recursor.h"

#include <algorithm>
#include <vector>

#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

std::vector<Expr> domains_of(Expr type) {
  std::vector<Expr> domains;
  for (; type.is(ExprKind::pi); type = type.body()) domains.push_back(type.domain());
  return domains;
}

// The level of the first motive's sort, if it is written as one.
std::optional<Level> motive_level(const Recursor& recursor, std::uint32_t num_params) {
  const std::vector<Expr> domains = domains_of(recursor.signature.type);
  if (num_params >= domains.size()) return std::nullopt;
  Expr sort = domains[num_params];
  while (sort.is(ExprKind::pi)) sort = sort.body();
  return sort.is(ExprKind::sort) ? std::optional(sort.level()) : std::nullopt;
}

const RecursorRule* rule_for(const Recursor& recursor, Name constructor) {
  const auto found = std::ranges::find(recursor.rules, constructor, &RecursorRule::constructor);
  return found == recursor.rules.end() ? nullptr : &*found;
}

std::string gain_in_shape(TermStore& /*terms*/, const Recursor& stated, const Recursor& derived) {
  const std::optional<Level> level = motive_level(stated, derived.num_params);
  if (level && *level != Level() && motive_level(derived, derived.num_params) == Level()) {
    return "a proposition eliminates into data";
  }
  if (stated.k && !derived.k) return "any value of the type computes as if it were a constructor";
  const std::vector<Expr> given = domains_of(stated.signature.type);
  const std::vector<Expr> due = domains_of(derived.signature.type);
  if (given.size() < due.size() && stated.num_minors < derived.num_minors) {
    for (const RecursorRule& rule : derived.rules) {
      if (rule_for(stated, rule.constructor) != nullptr) continue;
      return "a proof by cases may leave out " + to_string(rule.constructor);
    }
    return "a proof by cases may leave out a constructor";
  }
  if (given.size() != due.size()) return {};
  const std::size_t first_minor = std::size_t{derived.num_params} + derived.num_motives;
  for (std::size_t i = first_minor; i < first_minor + derived.num_minors; ++i) {
    if (domains_of(given[i]).size() > domains_of(due[i]).size()) {
      return "a case of an induction gets a hypothesis that nothing justifies";
    }
  }
  return {};
}

std::string gain_in_terms(TermStore& terms, const Recursor& stated, const Recursor& derived) {
  const std::vector<Name>& params = stated.signature.level_params;
  if (params.size() != derived.signature.level_params.size()) return {};
  const auto differ = [&](Expr given, Expr due) {
    return !alpha_equal(given, instantiate_levels(terms, due, derived.signature.level_params,
                                                  terms.params(params).span()));
  };
  if (differ(stated.signature.type, derived.signature.type)) {
    return "it states another principle than the type's induction, and so acts as an axiom";
  }
  for (const RecursorRule& rule : stated.rules) {
    const RecursorRule* due = rule_for(derived, rule.constructor);
    if (due != nullptr && rule.num_fields == due->num_fields && !differ(rule.rhs, due->rhs))
      continue;
    return "on " + to_string(rule.constructor) + " it computes by an equation that nothing proves";
  }
  if (stated.num_params != derived.num_params || stated.num_motives != derived.num_motives ||
      stated.num_minors != derived.num_minors || stated.num_indices != derived.num_indices) {
    return "a kernel that believes it computes with the wrong arguments";
  }
  return {};
}

}  // namespace

std::string gain_of_forgery(TermStore& terms, const InductiveBlock& stated,
                            const InductiveBlock& derived) {
  if (!stated.recursors || !derived.recursors) return {};
  // Terms may differ only in spelling, so they have their say last.
  for (const auto gain_in : {gain_in_shape, gain_in_terms}) {
    for (const Recursor& recursor : *stated.recursors) {
      const Name name = recursor.signature.name;
      const auto due = std::ranges::find(*derived.recursors, name,
                                         [](const Recursor& it) { return it.signature.name; });
      const std::string gain = due == derived.recursors->end()
                                   ? "the type has no such recursor, so it acts as an axiom"
                                   : gain_in(terms, recursor, *due);
      if (!gain.empty()) return to_string(name) + " is forged: " + gain;
    }
  }
  return {};
}

}  // namespace leantwin::fuzz
