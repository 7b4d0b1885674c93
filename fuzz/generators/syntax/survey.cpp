#include "fuzz/generators/syntax/survey.h"

#include <algorithm>

#include "fuzz/generators/model/arithmetic.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::gen {
namespace {

std::optional<Feature> feature_of_constant(Name name) {
  if (!name.is_string()) return std::nullopt;
  if (name.text() == "rec" || nested_recursor_owner(name)) return Feature::recursors;
  if (name.is("Quot") || name.prefix().is("Quot")) return Feature::quotients;
  const auto is_named = [&](std::string_view dotted) { return name.is(dotted); };
  if (name.prefix().is("Nat") && std::ranges::any_of(kOperationNames, is_named)) {
    return Feature::numerals;
  }
  return std::nullopt;
}

std::optional<Feature> feature_of_node(Expr node) {
  switch (node.kind()) {
    case ExprKind::constant:
      return feature_of_constant(node.name());
    case ExprKind::app:
      return node.fn().is(ExprKind::lam) ? std::optional(Feature::beta) : std::nullopt;
    case ExprKind::let:
      return Feature::lets;
    case ExprKind::proj:
      return Feature::projections;
    case ExprKind::string:
      return Feature::strings;
    case ExprKind::mdata:
      return Feature::metadata;
    default:
      return std::nullopt;
  }
}

void survey_block(const InductiveBlock& block, FeatureSet& shown) {
  shown.insert(Feature::inductives);
  if (block.types.size() > 1) shown.insert(Feature::mutual);
  if (block.recursors) shown.insert(Feature::stated_records);
  for (const InductiveType& type : block.types) {
    if (type.features != Features{}) shown.insert(Feature::feature_flags);
    if (type.is_unsafe) shown.insert(Feature::unsafe_declarations);
  }
}

}  // namespace

bool has_node(const Declaration& declaration, bool (*test)(Expr)) {
  bool found = false;
  for_each_node(stated_terms(declaration), [&](Expr term) {
    found = found || test(term);
    return !found;
  });
  return found;
}

FeatureSet features_shown(std::span<const Declaration> declarations) {
  FeatureSet shown;
  std::vector<Expr> roots;
  for (const Declaration& declaration : declarations) {
    if (const auto* block = std::get_if<InductiveBlock>(&declaration)) survey_block(*block, shown);
    if (std::holds_alternative<QuotRecord>(declaration)) shown.insert(Feature::quotients);
    if (!is_safe(declaration)) shown.insert(Feature::unsafe_declarations);
    std::ranges::copy(stated_terms(declaration), std::back_inserter(roots));
  }
  for_each_node(roots, [&](Expr node) {
    if (const std::optional<Feature> feature = feature_of_node(node)) shown.insert(*feature);
    return true;
  });
  return shown;
}

}  // namespace leantwin::fuzz::gen
