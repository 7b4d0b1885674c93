#include "fuzz/generators/terms/draft.h"

#include <algorithm>
#include <string>

#include "fuzz/generators/model/recursors.h"

namespace leantwin::fuzz::gen {
namespace {

// The commoner ones are listed twice.
constexpr std::string_view kFamilyNames[] = {
    "Nat",    "Nat",     "Bool", "List",  "List",   "Option",   "Prod", "PProd",
    "PSigma", "Subtype", "Sum",  "PUnit", "Empty",  "Eq",       "Eq",   "HEq",
    "True",   "False",   "And",  "Or",    "Exists", "Nonempty", "Acc"};

constexpr std::pair<std::string_view, std::size_t> kContainerNames[] = {
    {"List", 0},  {"List", 0},  {"Option", 0}, {"Prod", 0},   {"Prod", 1},
    {"PProd", 0}, {"PProd", 1}, {"Sum", 1},    {"Sigma", 1},  {"PSigma", 1},
    {"And", 0},   {"And", 1},   {"Or", 0},     {"Exists", 1}, {"Nonempty", 0}};

constexpr std::string_view kConstantNames[] = {"id",  "cond",    "Bool.not", "Bool.and",
                                               "rfl", "Eq.symm", "Not"};

}  // namespace

Prelude::Prelude(Model& model, std::span<const Declaration> list)
    : declarations(list), index(model.terms, list), loops(loop_shapes(model.terms)) {
  for (const Declaration& declaration : list) {
    try {
      learn(model, declaration);
    } catch (const Abandon&) {  // NOLINT(bugprone-empty-catch): terms that use it are abandoned too
    }
    model.freeze();
  }
  const auto family = [&](std::string_view dotted) {
    const Constant* found = model.find(model.terms.name(dotted));
    return found != nullptr && found->role == Role::type ? found->family : nullptr;
  };
  for (const std::string_view dotted : kFamilyNames) {
    if (const Family* found = family(dotted)) vocabulary.families.push_back(found);
  }
  for (const auto& [dotted, carrier] : kContainerNames) {
    if (const Family* found = family(dotted))
      vocabulary.containers.push_back({found->signature.name, carrier});
  }
  for (const std::string_view dotted : kConstantNames) {
    const Name name = model.terms.name(dotted);
    if (model.find(name) != nullptr) vocabulary.constants.push_back(name);
  }
}

Draft::Draft(Model& knowledge, Entropy& choices, const Prelude& base, Name root)
    : model(knowledge), terms(knowledge.terms), entropy(choices), prelude(base), root_(root) {}

bool Draft::use(Feature feature) {
  if (!enabled.contains(feature)) return false;
  result.features.insert(feature);
  return true;
}

bool Draft::strike(Fault fault, Validity validity) {
  if (planned != fault) return false;
  planned.reset();
  result.fault = fault;
  result.validity = validity;
  return true;
}

void Draft::doubt() {
  if (result.validity == Validity::valid) result.validity = Validity::unknown;
}

Name Draft::fresh_name(std::string_view stem) {
  return terms.name(root_, std::string(stem) + std::to_string(names_++));
}

Expr Draft::universal_axiom(Level level) {
  if (universal_axiom_.is_anonymous()) {
    universal_axiom_ = terms.name(root_, "any");
    const Name param = terms.name("u");
    const Expr type = terms.pi(terms.name("α"), terms.sort(terms.param(param)), terms.bvar(0));
    const Definition axiom{DefinitionKind::axiom, {universal_axiom_, {param}, type}};
    model.add(axiom);
    result.declarations.insert(result.declarations.begin(), axiom);
  }
  return model.constant(universal_axiom_, std::span(&level, 1));
}

std::vector<Declaration> Draft::take_declarations() {
  const auto first = result.declarations.begin() + (has_universal_axiom() ? 1 : 0);
  std::vector<Declaration> taken(first, result.declarations.end());
  result.declarations.erase(first, result.declarations.end());
  return taken;
}

Exprs Draft::without_values(const Exprs& locals) const {
  Exprs variables = locals;
  std::erase_if(variables, [&](Expr local) { return static_cast<bool>(model.entry(local).value); });
  return variables;
}

Expr Draft::hypothesis(Expr type) {
  return hypotheses.emplace_back(model.local(type, {}, terms.name("h")));
}

Expr Draft::assume(Expr type) {
  if (sealed) return terms.app(universal_axiom(model.level_of(type)), type);
  if (entropy.one_in(8) && use(Feature::definitions)) {
    return define({.type = type}, DefinitionKind::axiom);
  }
  Exprs inner = model.locals_in(std::span(&type, 1));
  std::erase_if(inner, [&](Expr local) {
    return std::find(hypotheses.begin(), hypotheses.end(), local) != hypotheses.end();
  });
  return terms.app(hypothesis(model.pi(inner, type)), without_values(inner));
}

Expr Draft::define(Typed typed, DefinitionKind kind) {
  const Exprs locals =
      model.locals_in(typed.term ? Exprs{typed.type, typed.term} : Exprs{typed.type});
  // Under rotated names, a use must substitute all the levels at once.
  std::vector<Name> names = level_params;
  if (names.size() > 1 && entropy.one_in(2))
    std::rotate(names.begin(), names.begin() + 1, names.end());
  const auto rotated = [&](Expr term) {
    if (names == level_params) return term;
    return instantiate_levels(terms, term, level_params, terms.params(names).span());
  };
  const Name name = fresh_name(typed.term ? "d" : "a");
  emit({.kind = kind,
        .signature = {name, names, rotated(model.pi(locals, typed.type))},
        .value = typed.term ? rotated(model.lam(locals, typed.term)) : Expr()});
  return terms.app(terms.constant(name, terms.params(level_params)), without_values(locals));
}

DefinitionKind Draft::some_kind(Expr type) {
  if (entropy.one_in(12)) return DefinitionKind::opaque;
  if (entropy.one_in(2) && always_zero(model.level_of(type))) return DefinitionKind::theorem;
  return entropy.one_in(50) ? DefinitionKind::example : DefinitionKind::definition;
}

void Draft::conclude(Typed typed, std::optional<DefinitionKind> kind) {
  if (!kind) kind = some_kind(typed.type);
  Exprs locals = model.locals_in(Exprs{typed.type, typed.term});
  if (entropy.one_in(3) && use(Feature::many_binders)) {
    const auto place = static_cast<std::ptrdiff_t>(entropy.below(locals.size() + 1));
    for (std::size_t n = entropy.between(60, 68); n > 0; --n) {
      locals.insert(locals.begin() + place, model.local(prop()));
    }
  }
  const Name name = fresh_name("t");
  emit({.kind = *kind,
        .signature = {name, level_params, model.pi(locals, typed.type)},
        .value = model.lam(locals, typed.term)});
  if (kind != DefinitionKind::example && !result.fault && locals.size() < kMaskWidth / 8) {
    own.constants.push_back(name);
  }
  hypotheses.clear();
}

void Draft::emit(Definition definition) {
  if (definition.kind == DefinitionKind::definition) {
    using enum Hints::Kind;
    definition.hints.kind = entropy.pick({regular, regular, regular, regular, abbrev, opaque});
    if (definition.hints.kind == regular) {
      definition.hints.height = static_cast<std::uint32_t>(entropy.between(1, 4));
    }
  }
  model.add(definition);
  result.declarations.emplace_back(std::move(definition));
}

}  // namespace leantwin::fuzz::gen
