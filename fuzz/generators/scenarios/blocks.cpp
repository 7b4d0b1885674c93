#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/scenarios/sketch.h"
#include "fuzz/generators/scenarios/spoilers.h"
#include "fuzz/generators/syntax/spellings.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

Level block_level(Draft& draft) {
  TermStore& terms = draft.terms;
  Entropy& entropy = draft.entropy;
  const bool wants_prop = draft.planned == Fault::large_elimination;
  const Level level = some_level(draft);
  if (!never_zero(level) && !always_zero(level) && entropy.percent(70) &&
      draft.use(Feature::sometimes_prop)) {
    return level;
  }
  if (draft.planned == Fault::forged_flag && entropy.one_in(2)) return {};
  if (draft.planned != Fault::field_universe && entropy.percent(wants_prop ? 100 : 25)) return {};
  if (never_zero(level)) return level;
  return entropy.one_in(3) ? terms.max(draft.one(), level) : terms.succ(level);
}

// The flags of format 3.2 that take nothing away from the type, or some of them.
Features generous_flags(Draft& draft, const Family& family) {
  Features flags{.k = family.has_k};
  if (never_zero(family.level)) {
    flags.impredicative = false;
    flags.large_elim = true;
    flags.eta = family.has_eta();
    if (family.num_indices == 0) flags.projections = family.constructors.size() == 1;
  } else if (family.has_k || (family.eliminates_large && family.constructors.empty())) {
    flags.impredicative = false;
    flags.large_elim = true;
  } else if (always_zero(family.level)) {
    flags.impredicative = true;
  }
  for (std::optional<bool>* flag : {&flags.k, &flags.projections, &flags.eta}) {
    if (draft.entropy.one_in(4)) flag->reset();
  }
  return flags;
}

// Later terms may use it.
void adopt_block(Draft& draft, InductiveBlock block) {
  Model& model = draft.model;
  InductiveBlock full = learn_block(model, block);
  const bool small = !model.at(block.types.front().signature.name).family->eliminates_large;
  const bool forced = small && draft.strike(Fault::large_elimination, Validity::invalid);
  if (forced) full = learn_block(model, block, Elimination::forced_large);
  if (draft.use(Feature::stated_records) || (forced && draft.entropy.one_in(2))) block = full;
  const bool flagged = !forced && draft.use(Feature::feature_flags);
  for (InductiveType& type : block.types) {
    const Family* family = model.at(type.signature.name).family;
    draft.own.families.push_back(family);
    if (flagged) type.features = generous_flags(draft, *family);
  }
  draft.result.declarations.emplace_back(std::move(block));
  // A kernel that derives its own recursors shows them only when they are used.
  if (forced) mention(draft, full.recursors.value().front().signature);
}

// Its parameters need only convert to the block's.
void convert_params(Draft& draft, const Sketch& sketch, ConstructorSketch& constructor) {
  if (constructor.params.empty() || !constructor.fields.empty()) return;
  Model& model = draft.model;
  Expr& param = constructor.params.back();
  const Sealed sealed(draft);
  const Expr type = model.entry(param).type;
  const Expr member =
      draft.terms.constant(sketch.types.front().name, draft.terms.params(draft.level_params));
  const bool mentions_block = draft.entropy.one_in(2) && draft.use(Feature::erased_occurrences);
  const Expr other =
      model.local(mentions_block ? dropping(draft, member, type) : converted(draft, type, 1));
  constructor.result = model.substitute(constructor.result, param, other);
  param = other;
}

// It may have level parameters of its own, which a use then instantiates.
void declare_container(Draft& draft, Level level) {
  TermStore& terms = draft.terms;
  const Sealed sealed(draft);
  const std::vector<Name> level_params = draft.level_params;
  if (level.kind() == LevelKind::succ && draft.entropy.one_in(2) &&
      draft.use(Feature::polymorphism)) {
    draft.level_params = {terms.name("u"), terms.name("v")};
    const Levels own = terms.params(draft.level_params);
    level = terms.succ(terms.max(own[0], own[1]));
  }
  Sketch sketch = sketch_block(
      draft, {.level = level, .is_container = true, .is_structure = draft.entropy.one_in(2)});
  spoil_container(draft, sketch);
  adopt_block(draft, block_of(draft, sketch));
  for (const Signature& type : sketch.types)
    draft.own.containers.push_back({type.name, sketch.visible.size()});
  draft.level_params = level_params;
}

void declare_block(Draft& draft, const BlockShape& shape) {
  draft.need(Feature::inductives);
  const Sealed sealed(draft);
  Sketch sketch = sketch_block(draft, shape);
  const std::optional<Fault> earlier = draft.result.fault;
  spoil_sketch(draft, sketch);
  if (!sketch.constructors.empty() && !draft.result.fault && draft.use(Feature::redex_fields)) {
    convert_params(draft, sketch, sketch.constructors.back());
  }
  InductiveBlock block = block_of(draft, sketch);
  spoil_lists(draft, block);
  if (draft.result.fault == earlier) return adopt_block(draft, std::move(block));
  draft.result.declarations.emplace_back(std::move(block));
}

}  // namespace

void inductive_block(Draft& draft) {
  const Level level = block_level(draft);
  if (draft.enabled.contains(Feature::nested) && draft.entropy.percent(40)) {
    declare_container(draft, level);
  }
  const bool single = draft.planned == Fault::large_elimination;
  declare_block(draft, {.level = level, .is_structure = single && draft.entropy.percent(70)});
}

void structure_block(Draft& draft, std::optional<Level> level) {
  declare_block(draft, {.level = level ? *level : block_level(draft), .is_structure = true});
}

void small_block(Draft& draft, std::optional<Level> level) {
  declare_block(draft, {.level = level ? *level : block_level(draft),
                        .is_structure = !draft.entropy.one_in(8),
                        .is_small = true});
}

}  // namespace leantwin::fuzz::gen
