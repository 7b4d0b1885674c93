#include "spec/trusted/syntax.h"

#include <algorithm>

namespace leantwin::spec {

Spine spine_of(const Terms& terms, VExpr term) {
  std::size_t length = 0;
  for (VExpr rest = term; terms.is(rest, Kind::app); rest = terms.fn(rest)) ++length;
  std::vector<VExpr> args(length);
  for (; length > 0; term = terms.fn(term)) args[--length] = terms.arg(term);
  return {term, std::move(args)};
}

VExpr head_of(const Terms& terms, VExpr term) {
  while (terms.is(term, Kind::app)) term = terms.fn(term);
  return term;
}

VExpr apply(Terms& terms, VExpr head, std::span<const VExpr> args) {
  for (const VExpr arg : args) head = terms.app(head, arg);
  return head;
}

std::vector<VExpr> variables(Terms& terms, std::uint32_t count, std::uint32_t skipped) {
  std::vector<VExpr> result;
  for (std::uint32_t i = count; i-- > 0;) result.push_back(terms.bvar(skipped + i));
  return result;
}

VLevels parameters(Terms& terms, std::uint32_t count, std::uint32_t first) {
  std::vector<VLevel> result;
  for (std::uint32_t i = 0; i < count; ++i) result.push_back(terms.param(first + i));
  return terms.levels(result);
}

Telescope peel(const Terms& terms, Kind kind, VExpr term, std::uint32_t limit) {
  std::vector<VExpr> domains;
  for (; domains.size() < limit && terms.is(term, kind); term = terms.body(term))
    domains.push_back(terms.domain(term));
  return {std::move(domains), term};
}

VExpr close_over(Terms& terms, Kind kind, std::span<const VExpr> domains, VExpr body) {
  for (std::size_t i = domains.size(); i-- > 0;)
    body = kind == Kind::lam ? terms.lam(domains[i], body) : terms.forall(domains[i], body);
  return body;
}

std::optional<VExpr> strengthen(Terms& terms, VExpr term, std::uint32_t count) {
  const VExpr outside = terms.instantiate(term, std::vector(count, terms.sort(terms.zero())));
  return terms.lift(outside, count) == term ? std::optional(outside) : std::nullopt;
}

bool Mentions::operator()(VExpr term) {
  const Kind kind = terms_.kind(term);
  if (kind == Kind::bvar || kind == Kind::sort) return false;
  if (kind == Kind::constant) return std::ranges::count(names_, terms_.symbol(term)) > 0;
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  const Budget::Frame frame(terms_.budget());
  const bool mentions = kind == Kind::app
                            ? (*this)(terms_.fn(term)) || (*this)(terms_.arg(term))
                            : (*this)(terms_.domain(term)) || (*this)(terms_.body(term));
  return known_[term] = mentions;
}

}  // namespace leantwin::spec
