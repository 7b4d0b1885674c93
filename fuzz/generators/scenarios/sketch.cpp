#include "fuzz/generators/scenarios/sketch.h"

#include <algorithm>
#include <string>

#include "fuzz/generators/syntax/spellings.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

bool fits_universe(Draft& draft, Level field, Level block) {
  if (always_zero(block)) return true;
  if (!level_leq(field, block)) return false;
  return (is_plain(field) && is_plain(block)) || draft.use(Feature::level_laws);
}

Level level_within(Draft& draft, Level block) {
  for (int tries = 0; tries < 3; ++tries) {
    const Level level = draft.entropy.one_in(2)
                            ? some_level(draft)
                            : nudged(draft.terms, draft.entropy, block, draft.level_params);
    if (is_plain(level) && fits_universe(draft, level, block)) return level;
  }
  return block;
}

Expr data_field(Draft& draft, const Sketch& sketch) {
  return field_type(draft, sketch, draft.entropy.one_in(3) ? 0 : -1);
}

Expr proof_field(Draft& draft, const Sketch& /*sketch*/) {
  const Expr proposition = draft.terms.sort(spelled(draft, Level()));
  if (draft.scope.empty() || draft.entropy.one_in(3)) return term_of(draft, proposition, 0);
  const Expr subject = draft.entropy.pick(draft.scope);
  return draft.terms.app(draft.assume(draft.model.arrow(draft.model.infer(subject), proposition)),
                         subject);
}

Expr direct_field(Draft& draft, const Sketch& sketch) {
  return sketch.carrier && draft.entropy.percent(70) ? sketch.carrier : occurrence(draft, sketch);
}

Expr reflexive_field(Draft& draft, const Sketch& sketch) {
  Scope scope(draft);
  Exprs arguments;
  for (std::size_t count = draft.entropy.between(1, 2); count > 0; --count) {
    arguments.push_back(scope.bind(field_type(draft, sketch, -1)));
  }
  Expr result = direct_field(draft, sketch);
  if (draft.entropy.one_in(3) && draft.use(Feature::nested)) {
    if (const Expr nested = nested_occurrence(draft, sketch, {})) result = nested;
  }
  if (draft.entropy.one_in(2) && draft.use(Feature::redex_fields))
    result = behind_redex(draft, result);
  const Expr type = draft.model.pi(arguments, result);
  return fits_universe(draft, draft.model.level_of(type), sketch.level) ? type : Expr();
}

Expr nested_field(Draft& draft, const Sketch& sketch) {
  Expr content;
  if (draft.entropy.one_in(5)) {
    const Sealed without_fields(draft, sketch.visible);
    content = nested_occurrence(draft, sketch, {});
  }
  return nested_occurrence(draft, sketch, content);
}

Expr erased_field(Draft& draft, const Sketch& sketch) {
  Expr dropped = occurrence(draft, sketch);
  if (draft.entropy.one_in(2)) dropped = draft.model.arrow(dropped, draft.prop());
  return dropping(draft, dropped, field_type(draft, sketch, -1));
}

// A type that a container of this block nests in, so that the block reaches it in two ways.
Expr inner_field(Draft& draft, const Sketch& sketch) {
  Model& model = draft.model;
  if (sketch.containers.empty()) return {};
  const std::optional<Instance> outer = model.instance(draft.entropy.pick(sketch.containers));
  if (!outer || outer->family->constructors.empty()) return {};
  Exprs types;
  Expr rest = model.constructor_type(*outer, draft.entropy.pick(outer->family->constructors));
  for (; rest.is(ExprKind::pi); rest = rest.body()) {
    const Expr type = rest.domain();
    if (type.is(ExprKind::app) && type.is_closed() && model.instance(type)) types.push_back(type);
  }
  if (types.empty()) return {};
  const Expr type = draft.entropy.pick(types);
  return draft.entropy.one_in(3) ? type : with_simplified_levels(draft.terms, type);
}

// A variable that is a type, or the plainest type that fits.
Expr small_type(Draft& draft, const Sketch& sketch) {
  Model& model = draft.model;
  Exprs types;
  if (draft.entropy.percent(60)) {
    std::ranges::copy_if(draft.scope, std::back_inserter(types),
                         [&](Expr local) { return model.entry(local).type.is(ExprKind::sort); });
  }
  if (types.empty()) {
    types = {model.constant("Nat"), model.constant("Bool"), model.constant("True"), draft.prop()};
  }
  const Expr type = draft.entropy.pick(types);
  return fits_universe(draft, model.level_of(type), sketch.level) ? type : model.constant("True");
}

// Later fields may depend on these.
constexpr Move<Expr, const Sketch&> kPlainFieldMoves[] = {{3, data_field}, {1, proof_field}};

constexpr Move<Expr, const Sketch&> kRecursiveFieldMoves[] = {
    {3, direct_field},
    {3, reflexive_field, Feature::reflexive},
    {6, nested_field, Feature::nested},
    {5, inner_field, Feature::nested},
    {2, erased_field, Feature::erased_occurrences},
};

Expr parameter_type(Draft& draft, const Sketch& sketch, const BlockShape& shape) {
  Entropy& entropy = draft.entropy;
  if (shape.is_small && entropy.percent(70)) {
    return entropy.one_in(4) ? draft.model.constant("Nat") : draft.terms.sort(draft.one());
  }
  if (entropy.one_in(2)) return draft.terms.sort(level_within(draft, sketch.level));
  return some_type(draft, entropy.one_in(4) ? 0 : -1);
}

void add_params(Draft& draft, Sketch& sketch, const BlockShape& shape) {
  Model& model = draft.model;
  const std::size_t rarest = shape.is_small ? 1 : 0;
  for (std::size_t count = draft.entropy.pick<std::size_t>({0, rarest, 1, 1, 2}); count > 0;
       --count) {
    draft.scope.push_back(
        model.local(parameter_type(draft, sketch, shape), {}, draft.terms.name("p")));
  }
  sketch.params = sketch.visible = draft.scope;
  if (!shape.is_container) return;
  sketch.carrier = model.local(draft.terms.sort(sketch.level), {}, draft.terms.name("α"));
  sketch.params.push_back(sketch.carrier);
  if (draft.entropy.one_in(2)) {
    sketch.params.push_back(
        model.local(draft.entropy.one_in(3) ? sketch.carrier : some_type(draft, -1)));
  }
}

void add_type(Draft& draft, Sketch& sketch) {
  Model& model = draft.model;
  Scope scope(draft);
  Exprs indices;
  while (indices.size() < 2 && draft.entropy.percent(indices.empty() ? 75 : 30) &&
         draft.use(Feature::indices)) {
    indices.push_back(scope.bind(some_type(draft, -1)));
  }
  // Nothing can then nest in this container.
  if (sketch.carrier && draft.planned == Fault::invalid_occurrence && draft.entropy.one_in(2)) {
    indices.push_back(model.local(sketch.carrier));
  }
  Expr rest = draft.terms.sort(spelled(draft, sketch.level));
  if (draft.entropy.one_in(4) && draft.use(Feature::redex_fields)) rest = behind_redex(draft, rest);
  rest = model.pi(indices, rest);
  if (draft.entropy.one_in(6) && draft.use(Feature::redex_fields)) rest = behind_redex(draft, rest);
  sketch.types.push_back(
      {draft.fresh_name("T"), draft.level_params, model.pi(sketch.params, rest)});
  model.add(Constant{.signature = sketch.types.back()});
}

void add_constructor(Draft& draft, Sketch& sketch, std::size_t owner, std::size_t recursive_share) {
  Scope scope(draft);
  ConstructorSketch constructor{.owner = owner, .params = sketch.params};
  // Whether a field may be projected from a proof depends on those around it.
  const std::size_t more =
      draft.planned == Fault::projection_from_prop ? draft.entropy.below(4) : 0;
  for (std::size_t count = more + draft.entropy.pick<std::size_t>({0, 0, 1, 1, 1, 2, 2, 3});
       count > 0; --count) {
    const bool recursive = draft.entropy.percent(recursive_share);
    Expr type = recursive ? attempt(draft, kRecursiveFieldMoves, 3, sketch)
                          : attempt(draft, kPlainFieldMoves, 1, sketch);
    if (!type) continue;
    if (recursive && type.is(ExprKind::app)) sketch.containers.push_back(type);
    if (draft.entropy.one_in(3) && draft.use(Feature::redex_fields))
      type = behind_redex(draft, type);
    constructor.fields.push_back(recursive ? draft.model.local(type) : scope.bind(type));
  }
  if (sketch.constructors.empty() && draft.entropy.one_in(2) && draft.use(Feature::many_binders)) {
    const Expr type = field_type(draft, sketch, -1);
    for (std::size_t count = draft.entropy.between(62, 66); count > 0; --count) {
      constructor.fields.push_back(draft.model.local(type));
    }
  }
  constructor.result = occurrence(draft, sketch, owner);
  sketch.constructors.push_back(std::move(constructor));
}

void add_small_constructor(Draft& draft, Sketch& sketch) {
  Scope scope(draft);
  ConstructorSketch constructor{.params = sketch.params};
  // Most faults need a structure. This one needs a field that a kernel reads more than once.
  const bool is_recursive = draft.entropy.percent(draft.planned == Fault::intransitive ? 90 : 10);
  const std::size_t usual = draft.planned == Fault::disabled_feature ? 0 : 1;
  for (auto count = draft.entropy.pick<std::size_t>({0, usual, usual, 1, 1, 1, 2, 2}); count > 0;
       --count) {
    const Expr nat = draft.model.constant("Nat");
    const bool is_number = is_recursive && draft.entropy.percent(60) &&
                           fits_universe(draft, draft.one(), sketch.level);
    constructor.fields.push_back(scope.bind(is_number ? nat : small_type(draft, sketch)));
  }
  if (is_recursive) constructor.fields.push_back(draft.model.local(occurrence(draft, sketch)));
  constructor.result = occurrence(draft, sketch);
  sketch.constructors.push_back(std::move(constructor));
}

Expr container_at(Draft& draft, const Family& family, Level level, Universe universe) {
  TermStore& terms = draft.terms;
  const Level lower = level.kind() == LevelKind::succ ? level.pred() : level;
  const std::vector<Name>& params = family.signature.level_params;
  std::vector<Level> levels(params.size());
  const bool own = params == draft.level_params && draft.entropy.percent(80);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    levels[i] = own ? terms.param(params[i]) : draft.entropy.pick({level, lower, lower, Level()});
  }
  const Level result = simplified(terms, instantiate_levels(terms, family.level, params, levels));
  return draft.model.same_level(result, level) == (universe == Universe::same)
             ? draft.model.constant(family.signature.name, levels)
             : Expr();
}

// The container at its parameters, which see none of the fields.
Expr filled_container(Draft& draft, const Sketch& sketch, const Container& container, Expr content,
                      Universe universe) {
  Model& model = draft.model;
  const Family& family = *model.at(container.name).family;
  Expr term = container_at(draft, family, simplified(draft.terms, sketch.level), universe);
  if (!term) return {};
  const Sealed sealed(draft, sketch.visible);
  Expr type = model.infer(term);
  for (std::size_t i = 0; i < family.num_params; ++i, type = model.body_at(type, term.arg())) {
    if (i != container.carrier) {
      term = draft.terms.app(term, term_of(draft, type.domain(), -1));
      continue;
    }
    const Telescope carrier = model.telescope(type.domain());
    if (!model.same_level(carrier.body.level(), sketch.level)) return {};
    term = draft.terms.app(
        term, model.lam(carrier.locals, content ? content : direct_field(draft, sketch)));
  }
  return term;
}

}  // namespace

Sketch sketch_block(Draft& draft, const BlockShape& shape) {
  Entropy& entropy = draft.entropy;
  Sketch sketch{.level = shape.level};
  add_params(draft, sketch, shape);
  if (shape.is_small) {
    add_type(draft, sketch);
    add_small_constructor(draft, sketch);
    if (!shape.is_structure) add_small_constructor(draft, sketch);
    return sketch;
  }
  const bool mutual = entropy.percent(shape.is_structure ? 20 : 70) && draft.use(Feature::mutual);
  for (std::size_t count = mutual ? 2 + entropy.below(5) / 4 : 1; count > 0; --count)
    add_type(draft, sketch);
  const std::size_t recursive_share =
      entropy.pick<std::size_t>({shape.is_container ? 60U : 0U, 35, 60});
  for (std::size_t owner = 0; owner < sketch.types.size(); ++owner) {
    const std::size_t count =
        shape.is_structure
            ? 1
            : entropy.pick<std::size_t>({0, 1, 1, 1, 1, 2, 2, 2, 2, mutual ? 1U : 3U});
    for (std::size_t i = 0; i < count; ++i) add_constructor(draft, sketch, owner, recursive_share);
  }
  return sketch;
}

InductiveBlock block_of(Draft& draft, const Sketch& sketch) {
  Model& model = draft.model;
  InductiveBlock block;
  for (const Signature& signature : sketch.types) {
    block.types.push_back({signature, static_cast<std::uint32_t>(sketch.params.size())});
  }
  for (const ConstructorSketch& constructor : sketch.constructors) {
    InductiveType& owner = block.types[constructor.owner];
    const Name name =
        draft.terms.name(owner.signature.name, "c" + std::to_string(owner.constructors.size()));
    owner.constructors.push_back(name);
    Exprs bound = constructor.params;
    bound.insert(bound.end(), constructor.fields.begin(), constructor.fields.end());
    block.constructors.push_back({{name, draft.level_params, model.pi(bound, constructor.result)}});
  }
  return block;
}

Expr occurrence(Draft& draft, const Sketch& sketch, std::size_t member) {
  const Expr head =
      draft.terms.constant(sketch.types[member].name, draft.terms.params(draft.level_params));
  return saturated(draft, draft.terms.app(head, sketch.params), -1);
}

Expr occurrence(Draft& draft, const Sketch& sketch) {
  return occurrence(draft, sketch, draft.entropy.below(sketch.types.size()));
}

Expr nested_occurrence(Draft& draft, const Sketch& sketch, Expr content, Universe universe) {
  for (int tries = 0; tries < 8; ++tries) {
    const bool own = !draft.own.containers.empty() && tries < 3;
    const Container container =
        draft.entropy.pick((own ? draft.own : draft.prelude.vocabulary).containers);
    if (const Expr filled = filled_container(draft, sketch, container, content, universe)) {
      draft.need(Feature::nested);
      return saturated(draft, filled, -1);
    }
  }
  return {};
}

Expr field_type(Draft& draft, const Sketch& sketch, int depth) {
  if (draft.entropy.percent(85)) {
    const Expr type = some_type(draft, depth);
    if (fits_universe(draft, draft.model.level_of(type), sketch.level)) return type;
  }
  return term_of(draft, draft.terms.sort(level_within(draft, sketch.level)), -1);
}

Expr behind_redex(Draft& draft, Expr type) {
  Model& model = draft.model;
  const Expr sort = model.infer(type);
  switch (draft.entropy.below(4)) {
    case 0:
      return draft.terms.app(model.constant("id", {model.level_of(sort)}), {sort, type});
    case 1: {
      const Expr variable = model.local(sort, type);
      return model.lam(variable, variable);
    }
    case 2: {
      const Expr variable = model.local(sort);
      return draft.terms.app(model.lam(variable, variable), type);
    }
    default:
      return dropping(draft, draft.terms.nat(0), type);
  }
}

Expr dropping(Draft& draft, Expr dropped, Expr kept) {
  Model& model = draft.model;
  const Expr type = model.infer(dropped);
  if (draft.entropy.one_in(3)) return model.lam(model.local(type, dropped), kept);
  return draft.terms.app(model.lam(model.local(type), kept), dropped);
}

}  // namespace leantwin::fuzz::gen
