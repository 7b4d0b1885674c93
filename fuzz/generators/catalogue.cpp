#include "fuzz/generators/catalogue.h"

#include "fuzz/generators/generator.h"

namespace leantwin::fuzz {
namespace {

constexpr std::string_view kFeatureSpellings[] = {"polymorphism",
                                                  "level-spellings",
                                                  "beta",
                                                  "lets",
                                                  "definitions",
                                                  "recursors",
                                                  "projections",
                                                  "function-eta",
                                                  "structure-eta",
                                                  "unit-eta",
                                                  "proof-irrelevance",
                                                  "k-reduction",
                                                  "quotients",
                                                  "numerals",
                                                  "strings",
                                                  "inductives",
                                                  "indices",
                                                  "mutual",
                                                  "nested",
                                                  "reflexive",
                                                  "redex-fields",
                                                  "stated-records",
                                                  "many-binders",
                                                  "repetition",
                                                  "disguises",
                                                  "costs",
                                                  "history",
                                                  "conversion-edges",
                                                  "level-laws",
                                                  "extended-eta",
                                                  "sometimes-prop",
                                                  "erased-occurrences",
                                                  "converted-recursors",
                                                  "feature-flags",
                                                  "metadata",
                                                  "unsafe-declarations",
                                                  "resource-limits",
                                                  "hostile-names"};
static_assert(std::size(kFeatureSpellings) == FeatureSet::kKinds);

constexpr std::string_view kFaultSpellings[] = {"level-mismatch",
                                                "level-instance",
                                                "level-count",
                                                "undeclared-level",
                                                "duplicate-level-param",
                                                "loose-variable",
                                                "edge-index",
                                                "free-variable",
                                                "metavariable",
                                                "wrong-variable",
                                                "wrong-type",
                                                "hidden-junk",
                                                "shared-body",
                                                "binder-kind",
                                                "stuck-sort",
                                                "different-subterm",
                                                "different-argument",
                                                "illegal-k",
                                                "illegal-eta",
                                                "illegal-irrelevance",
                                                "illegal-unfolding",
                                                "intransitive",
                                                "projection-index",
                                                "projection-name",
                                                "projection-of-sum",
                                                "projection-from-prop",
                                                "wrong-numeral",
                                                "open-arithmetic",
                                                "wrong-string",
                                                "redefined-primitive",
                                                "redefined-literal-type",
                                                "hostile-environment",
                                                "impostor",
                                                "block-header",
                                                "constructor-params",
                                                "constructor-result",
                                                "constructor-list",
                                                "field-universe",
                                                "non-positive",
                                                "invalid-occurrence",
                                                "occurrence-arguments",
                                                "occurrence-in-index",
                                                "nested-junk",
                                                "reserved-name",
                                                "redefined-annotation",
                                                "large-elimination",
                                                "forged-record",
                                                "forged-recursor-record",
                                                "forged-recursor-type",
                                                "forged-rule",
                                                "recursor-list",
                                                "forged-flag",
                                                "disabled-feature",
                                                "forged-quotient",
                                                "quotient-impostor",
                                                "quotient-equality",
                                                "duplicate-name",
                                                "unknown-constant",
                                                "declaration-order",
                                                "unsafe-use",
                                                "theorem-not-prop",
                                                "mutation"};
static_assert(std::size(kFaultSpellings) == FaultSet::kKinds);

constexpr std::string_view kRewriteSpellings[] = {"binders",      "sharing", "metadata",  "levels",
                                                  "level-params", "hints",   "ascription"};
static_assert(std::size(kRewriteSpellings) == KindSet<Rewrite>::kKinds);

template <class Kind>
std::optional<Kind> kind_spelled(std::string_view name) {
  for (const Kind kind : KindSet<Kind>::all().items()) {
    if (to_string(kind) == name) return kind;
  }
  return std::nullopt;
}

}  // namespace

FeatureSet portable_features() {
  FeatureSet features;
  for (const Feature feature : FeatureSet::all().items()) {
    if (feature < Feature::level_laws) features.insert(feature);
  }
  return features;
}

std::string_view to_string(Feature feature) {
  return kFeatureSpellings[static_cast<std::size_t>(feature)];
}

std::string_view to_string(Fault fault) {
  return kFaultSpellings[static_cast<std::size_t>(fault)];
}

std::string_view to_string(Rewrite rewrite) {
  return kRewriteSpellings[static_cast<std::size_t>(rewrite)];
}

std::optional<Feature> parse_feature(std::string_view name) {
  return kind_spelled<Feature>(name);
}

std::optional<Fault> parse_fault(std::string_view name) {
  return kind_spelled<Fault>(name);
}

}  // namespace leantwin::fuzz
