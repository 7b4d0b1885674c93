#include "fuzz/generators/recipes.h"

#include <algorithm>
#include <array>

#include "fuzz/generators/hostile/hostile.h"
#include "fuzz/generators/hostile/names.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/scenarios/spoilers.h"
#include "fuzz/generators/syntax/survey.h"
#include "fuzz/generators/twists/twists.h"
#include "fuzz/support/records.h"
#include "kernel/io/twin/interner.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kFaultyShare = 60;
constexpr std::size_t kTwistedShare = 25;

// In how many cases of a hundred a feature is on.
std::size_t share_of(Feature feature, Twisted twisted) {
  switch (feature) {
    case Feature::disguises:
    case Feature::history:
    case Feature::conversion_edges:
      return twisted == Twisted::yes ? 35 : 0;
    case Feature::costs:
    case Feature::hostile_names:
      return twisted == Twisted::yes ? 22 : 0;
    case Feature::polymorphism:
      return 60;
    case Feature::inductives:
      return 24;
    case Feature::strings:
    case Feature::repetition:
    case Feature::mutual:
    case Feature::sometimes_prop:
    case Feature::extended_eta:
    case Feature::level_laws:
      return 18;
    case Feature::erased_occurrences:
    case Feature::converted_recursors:
    case Feature::feature_flags:
    case Feature::metadata:
    case Feature::resource_limits:
      return 8;
    case Feature::many_binders:
    case Feature::unsafe_declarations:
      return 1;
    default:
      return 40;
  }
}

using Step = void (*)(Draft&);

struct Scenario {
  std::size_t weight;
  Step build;
  std::optional<Feature> feature{};
};

void small_growth(Draft& draft) {
  growing_question(draft, static_cast<unsigned>(draft.entropy.below(7)));
}

constexpr Scenario kScenarios[] = {
    {12, typed_definition},
    {24, conversion_chain},
    {20, binder_maze, Feature::beta},
    {2, iteration, Feature::recursors},
    {6, computed_proof, Feature::recursors},
    {24, evaluation, Feature::recursors},
    {3, elimination, Feature::recursors},
    {6, quotient_evaluation, Feature::quotients},
    {4, one_function_twice},
    {40, one_function_twice, Feature::many_binders},
    {2, one_body_twice},
    {2, unfolding},
    {8, k_rule, Feature::k_reduction},
    {10, eta_rule, Feature::structure_eta},
    {6, irrelevance_rule, Feature::proof_irrelevance},
    {3, irrelevance_rule, Feature::unit_eta},
    {8, projection_rule, Feature::projections},
    {12, level_comparison, Feature::level_spellings},
    {4, level_instances, Feature::polymorphism},
    {16, arithmetic, Feature::numerals},
    {12, every_operation, Feature::numerals},
    {3, long_iteration, Feature::resource_limits},
    {8, shared_tower, Feature::resource_limits},
    {4, open_arithmetic, Feature::numerals},
    {2, discarded_operand, Feature::numerals},
    {16, string_expansion, Feature::strings},
    {80, edge_question, Feature::conversion_edges},
    {40, impostor, Feature::hostile_names},
    {30, small_growth, Feature::costs},
};

// These suit a type that the case has declared.
constexpr Step kUses[] = {evaluation, evaluation, evaluation,      evaluation,       evaluation,
                          eta_rule,   k_rule,     projection_rule, conversion_chain, elimination};

void some_scenario(Draft& draft) {
  if (!draft.own.families.empty() && draft.entropy.percent(85))
    return draft.entropy.pick(kUses)(draft);
  draft.entropy
      .weighted(kScenarios,
                [&](const Scenario& scenario) {
                  return !scenario.feature || draft.enabled.contains(*scenario.feature)
                             ? scenario.weight
                             : 0;
                })
      .build(draft);
}

// Declarations for the rest of the case to use.
void preamble(Draft& draft) {
  const std::optional<Fault> planned = std::exchange(draft.planned, std::nullopt);
  if (draft.enabled.contains(Feature::inductives)) inductive_block(draft);
  if (draft.entropy.one_in(5) && draft.use(Feature::definitions)) typed_definition(draft);
  draft.planned = planned;
}

template <Step build>
void after_preamble(Draft& draft) {
  preamble(draft);
  build(draft);
}

// Most side conditions fail only for types that the prelude lacks.
template <Step build>
void after_structure(Draft& draft) {
  if (draft.entropy.percent(70)) {
    const bool is_prop = draft.planned == Fault::projection_from_prop && draft.entropy.percent(70);
    structure_block(draft, is_prop ? std::optional(Level()) : std::nullopt);
  }
  build(draft);
}

template <Step build>
void after_proposition(Draft& draft) {
  structure_block(draft, Level());
  build(draft);
}

template <Step build>
void after_small_block(Draft& draft) {
  small_block(draft);
  build(draft);
}

void valid_scenario(Draft& draft) {
  const std::optional<Fault> planned = std::exchange(draft.planned, std::nullopt);
  preamble(draft);
  if (draft.own.families.empty() || draft.entropy.percent(planned ? 40 : 90)) some_scenario(draft);
  draft.planned = planned;
}

template <Step spoil>
void spoiling(Draft& draft) {
  (draft.entropy.one_in(8) ? inductive_block : valid_scenario)(draft);
  spoil(draft);
}

template <Step spoil>
void spoiling_block(Draft& draft) {
  inductive_block(draft);
  if (draft.entropy.one_in(4)) evaluation(draft);
  spoil(draft);
}

void spoilt_projection(Draft& draft) {
  after_preamble<projection_rule>(draft);
  spoil_syntax(draft);
}

void flags_before_use(Draft& draft) {
  draft.entropy.pick({structure_block, small_block})(draft, std::nullopt);
  draft.entropy.pick(kUses)(draft);
  spoil_records(draft);
}

// A rule that a kernel applies only after a look at the type, on the wrong side of its condition.
struct Guard {
  Fault fault;
  std::size_t weight;
  Step ask;  // null if the block itself is at fault
  bool on_proposition;
};

constexpr Guard kGuards[] = {
    {Fault::projection_from_prop, 5, projection_rule, true},
    {Fault::large_elimination, 7, nullptr, true},
    {Fault::illegal_eta, 4, eta_rule, true},
    {Fault::illegal_eta, 1, eta_rule, false},
    {Fault::illegal_irrelevance, 1, irrelevance_rule, false},
    {Fault::illegal_k, 1, k_rule, false},
    {Fault::field_universe, 1, nullptr, false},
    {Fault::non_positive, 1, nullptr, false},
};

// Any guard on a small type, which the twist is then likely to hit where the guard looks.
template <Feature twist>
void guard_behind(Draft& draft) {
  const Guard& guard =
      draft.entropy.weighted(kGuards, [](const Guard& each) { return each.weight; });
  const std::optional<Fault> planned = std::exchange(draft.planned, guard.fault);
  if (!draft.enabled.contains(twist)) throw Abandon{};
  small_block(draft, guard.on_proposition ? std::optional(Level()) : std::nullopt);
  if (guard.ask != nullptr) guard.ask(draft);
  if (draft.result.fault) draft.result.fault = planned;
}

// Nothing is wrong with the case but what the gate makes a kernel believe of the type.
void elimination_behind_gate(Draft& draft) {
  if (!draft.planned || !draft.enabled.contains(Feature::conversion_edges)) throw Abandon{};
  const Fault fault = *draft.planned;
  small_block(draft, fault == Fault::stuck_sort ? std::optional(Level()) : std::nullopt);
  elimination(draft);
  draft.strike(fault);
}

struct Recipe {
  Fault fault;
  std::size_t weight;
  Step build;
  std::array<std::optional<Feature>, 2> features{};  // that it switches on
};

// Those that cost the checkers most, or allow few variations, weigh least.
constexpr Recipe kRecipes[] = {
    {Fault::level_mismatch, 24, level_comparison, {Feature::polymorphism, Feature::level_laws}},
    {Fault::level_instance, 8, level_instances},
    {Fault::level_count, 5, spoiling<spoil_syntax>},
    {Fault::undeclared_level, 5, spoiling<spoil_syntax>},
    {Fault::undeclared_level, 2, spoiling<spoil_records>, {Feature::polymorphism}},
    {Fault::duplicate_level_param, 2, spoiling<spoil_records>, {Feature::polymorphism}},
    {Fault::loose_variable, 4, spoiling<spoil_syntax>},
    {Fault::edge_index, 4, spoiling<spoil_syntax>},
    {Fault::free_variable, 3, spoiling<spoil_syntax>},
    {Fault::metavariable, 3, spoiling<spoil_syntax>},
    {Fault::wrong_variable, 10, binder_maze},
    {Fault::wrong_variable, 3, conversion_chain},
    {Fault::wrong_variable, 3, after_preamble<evaluation>},
    {Fault::wrong_type, 16, spoiling<spoil_typing>},
    {Fault::hidden_junk, 12, spoiling<spoil_typing>},
    {Fault::hidden_junk, 3, spoiling<spoil_syntax>},
    {Fault::shared_body, 5, one_body_twice},
    {Fault::binder_kind, 2, one_body_twice},
    {Fault::stuck_sort, 18, guard_behind<Feature::conversion_edges>, {Feature::conversion_edges}},
    {Fault::stuck_sort, 6, elimination_behind_gate, {Feature::conversion_edges}},
    {Fault::different_subterm, 22, after_preamble<conversion_chain>},
    {Fault::different_subterm, 14, after_preamble<evaluation>},
    {Fault::different_subterm, 3, quotient_evaluation},
    {Fault::different_subterm, 5, after_preamble<projection_rule>},
    {Fault::different_subterm, 2, binder_maze},
    {Fault::different_subterm, 1, iteration},
    {Fault::different_subterm, 3, lookalikes, {Feature::history}},
    {Fault::different_argument, 6, one_function_twice},
    {Fault::different_argument, 2, one_function_twice, {Feature::many_binders}},
    {Fault::illegal_k, 6, k_rule},
    {Fault::illegal_k, 6, after_structure<k_rule>, {Feature::indices}},
    {Fault::illegal_eta, 12, after_structure<eta_rule>},
    {Fault::illegal_eta, 3, after_proposition<eta_rule>},
    {Fault::illegal_irrelevance, 10, after_structure<irrelevance_rule>},
    {Fault::illegal_irrelevance, 3, after_small_block<irrelevance_rule>, {Feature::feature_flags}},
    {Fault::illegal_eta, 2, after_small_block<eta_rule>, {Feature::feature_flags}},
    {Fault::illegal_unfolding, 3, unfolding},
    {Fault::intransitive, 4, edge_question},
    {Fault::intransitive, 8, elimination_behind_gate, {Feature::conversion_edges}},
    {Fault::projection_index, 4, spoilt_projection},
    {Fault::projection_name, 3, spoilt_projection},
    {Fault::projection_of_sum, 3, after_preamble<projection_rule>},
    {Fault::projection_from_prop, 8, after_structure<projection_rule>, {Feature::level_spellings}},
    {Fault::wrong_numeral, 12, arithmetic},
    {Fault::wrong_numeral, 1, huge_numeral, {Feature::resource_limits}},
    {Fault::open_arithmetic, 4, open_arithmetic},
    {Fault::wrong_string, 4, string_expansion},
    {Fault::redefined_primitive, 14, own_arithmetic},
    {Fault::redefined_primitive, 7, own_loops},
    {Fault::redefined_literal_type, 6, own_literals},
    {Fault::hostile_environment, 24, hostile_world},
    {Fault::impostor, 24, impostor},
    {Fault::block_header, 5, inductive_block},
    {Fault::block_header, 2, inductive_block, {Feature::mutual}},
    {Fault::constructor_params, 2, inductive_block},
    {Fault::constructor_result, 6, inductive_block},
    {Fault::constructor_list, 3, inductive_block},
    {Fault::field_universe, 8, inductive_block, {Feature::polymorphism}},
    {Fault::non_positive, 8, inductive_block},
    {Fault::invalid_occurrence, 4, inductive_block},
    {Fault::invalid_occurrence, 3, inductive_block, {Feature::nested}},
    {Fault::occurrence_arguments, 5, inductive_block},
    {Fault::occurrence_in_index, 4, inductive_block, {Feature::indices}},
    {Fault::nested_junk, 5, inductive_block, {Feature::nested}},
    {Fault::reserved_name, 1, inductive_block},
    {Fault::redefined_annotation,
     36,
     guard_behind<Feature::hostile_names>,
     {Feature::hostile_names}},
    {Fault::large_elimination, 6, inductive_block},
    {Fault::forged_record, 5, spoiling_block<spoil_records>, {Feature::stated_records}},
    {Fault::forged_recursor_record, 6, spoiling_block<spoil_records>, {Feature::stated_records}},
    {Fault::forged_recursor_type, 4, spoiling_block<spoil_recursor>, {Feature::stated_records}},
    {Fault::forged_rule, 7, spoiling_block<spoil_recursor>, {Feature::stated_records}},
    {Fault::forged_rule, 2, after_proposition<spoil_recursor>, {Feature::stated_records}},
    {Fault::recursor_list, 2, spoiling_block<spoil_records>, {Feature::stated_records}},
    {Fault::recursor_list,
     1,
     spoiling_block<replace_recursor>,
     {Feature::stated_records, Feature::nested}},
    {Fault::forged_flag, 3, spoiling_block<spoil_records>},
    {Fault::forged_flag, 4, flags_before_use},
    {Fault::forged_flag,
     4,
     spoiling_block<spoil_records>,
     {Feature::mutual, Feature::feature_flags}},
    {Fault::forged_flag,
     1,
     spoiling_block<spoil_records>,
     {Feature::nested, Feature::feature_flags}},
    {Fault::disabled_feature, 2, flags_before_use},
    {Fault::disabled_feature, 3, withheld_feature},
    {Fault::forged_quotient, 6, own_quotients},
    {Fault::quotient_impostor, 4, own_quotients},
    {Fault::quotient_equality, 7, own_quotients},
    {Fault::duplicate_name, 3, spoiling<spoil_names>},
    {Fault::duplicate_name, 3, spoiling_block<spoil_names>, {Feature::nested}},
    {Fault::unknown_constant, 1, spoiling<spoil_syntax>},
    {Fault::unknown_constant, 1, spoiling<spoil_order>, {Feature::definitions}},
    {Fault::declaration_order, 3, spoiling<spoil_order>, {Feature::definitions}},
    {Fault::unsafe_use, 4, spoiling<spoil_order>, {Feature::definitions}},
    {Fault::theorem_not_prop, 3, typed_definition},
    {Fault::mutation, 24, spoiling<spoil_syntax>},
};

void valid_case(Draft& draft) {
  Entropy& entropy = draft.entropy;
  if (entropy.one_in(100))
    return entropy.pick<Step>({own_arithmetic, own_literals, own_quotients})(draft);
  if (entropy.one_in(1000)) return own_loops(draft);
  if (draft.enabled.contains(Feature::resource_limits) && entropy.one_in(50))
    return native_reduction(draft);
  if (entropy.one_in(100) && draft.use(Feature::resource_limits)) {
    return growing_question(draft, static_cast<unsigned>(entropy.between(10, 15)));
  }
  if (draft.enabled.contains(Feature::hostile_names) && entropy.one_in(10)) {
    return hostile_world(draft);
  }
  if (draft.enabled.contains(Feature::hostile_names) && entropy.one_in(8)) return namesakes(draft);
  if (draft.enabled.contains(Feature::costs) && entropy.one_in(4)) return dear_question(draft);
  if (entropy.one_in(12) && draft.enabled.contains(Feature::inductives)) small_block(draft);
  valid_scenario(draft);
  if (entropy.one_in(10)) some_scenario(draft);
  if (entropy.one_in(50)) repeat_last_as_example(draft);
  convert_recursor(draft);
  make_last_unsafe(draft);
}

void choose_level_params(Draft& draft) {
  Entropy& entropy = draft.entropy;
  if (draft.use(Feature::polymorphism)) {
    // A recursor's own parameter is the first of `u`, `u_1` and so on that is free.
    const char* second = entropy.pick({"v", "v", "u_1"});
    for (const char* name : {entropy.pick({"u", "u", "u", "t"}), second, "w"}) {
      draft.level_params.push_back(draft.terms.name(name));
      if (entropy.one_in(2)) break;
    }
  }
}

// A twist would undo these, or hide them behind an earlier rejection.
bool lies_in_records(Fault fault) {
  return fault >= Fault::forged_record && fault <= Fault::disabled_feature;
}

}  // namespace

std::optional<Fault> some_fault(Entropy& entropy, const GeneratorOptions& options) {
  constexpr std::size_t kRarity = 8;
  if (options.faults.empty() || !entropy.percent(kFaultyShare)) return std::nullopt;
  const auto weight = [&](const Recipe& each) {
    if (!options.faults.contains(each.fault)) return std::size_t{0};
    return options.rare_faults.contains(each.fault) ? each.weight : kRarity * each.weight;
  };
  return entropy.weighted(kRecipes, weight).fault;
}

void choose_features(Draft& draft, FeatureSet allowed, Twisted twisted) {
  for (std::size_t i = 0; i < FeatureSet::kKinds; ++i) {
    const auto feature = static_cast<Feature>(i);
    if (draft.entropy.percent(share_of(feature, twisted)) && allowed.contains(feature)) {
      draft.enabled.insert(feature);
    }
  }
}

void cook(Draft& draft, FeatureSet allowed) {
  Entropy& entropy = draft.entropy;
  const auto weight = [&](const Recipe& each) {
    return each.fault == draft.planned ? each.weight : 0;
  };
  const Recipe recipe =
      draft.planned ? entropy.weighted(kRecipes, weight) : Recipe{Fault::mutation, 0, valid_case};
  const bool twisted = entropy.percent(kTwistedShare) && !lies_in_records(recipe.fault);
  choose_features(draft, allowed, twisted ? Twisted::yes : Twisted::no);
  for (const std::optional<Feature>& feature : recipe.features) {
    if (feature && allowed.contains(*feature)) draft.enabled.insert(*feature);
  }
  choose_level_params(draft);
  recipe.build(draft);
  if (draft.result.base == Base::shared) twist(draft);
  // A failure must not be remembered as a success, nor leave its constant behind.
  if (draft.result.fault && entropy.one_in(4)) {
    entropy.pick({repeat_last, repeat_last, mention_last, mention_last, redeclare_last})(draft);
  }
}

void cook_grown(Draft& draft, unsigned scale) {
  for (const Feature feature : {Feature::k_reduction, Feature::numerals, Feature::recursors}) {
    draft.enabled.insert(feature);
  }
  growing_question(draft, scale);
}

void cook_block(Draft& draft) {
  FeatureSet allowed = portable_features();
  allowed.erase(Feature::stated_records);
  allowed.insert(Feature::erased_occurrences);
  choose_features(draft, allowed, Twisted::no);
  for (const Feature feature : {Feature::metadata, Feature::lets, Feature::level_spellings,
                                Feature::nested, Feature::polymorphism}) {
    if (draft.entropy.percent(60)) draft.enabled.insert(feature);
  }
  choose_level_params(draft);
  inductive_block(draft);
  for (std::size_t count = draft.entropy.below(5); count > 0; --count) disguise(draft);
}

Case finished(Draft& draft) {
  take_new_names(draft);
  Case result = std::move(draft.result);
  if (draft.model.used_level_laws()) result.features.insert(Feature::level_laws);
  for (const Feature feature : features_shown(result.declarations).items()) {
    result.features.insert(feature);
  }
  io::twin::Interner interner(draft.terms);
  const bool shares = draft.entropy.percent(75);
  Exprs roots;
  for (Declaration& declaration : result.declarations) {
    for (Expr* slot : term_slots(declaration)) {
      if (shares) *slot = interner.whole(*slot);
      roots.push_back(*slot);
    }
    const auto* definition = std::get_if<Definition>(&declaration);
    if (definition != nullptr && definition->kind == DefinitionKind::example) {
      result.exportable = false;
    }
  }
  if (std::ranges::any_of(roots, &Expr::has_free_or_meta)) result.exportable = false;
  for_each_node(roots, [&](Expr) { return ++result.nodes > 0; });
  return result;
}

}  // namespace leantwin::fuzz::gen
