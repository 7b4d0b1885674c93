// Inductive blocks that break one condition.
#include <algorithm>

#include "fuzz/generators/scenarios/sketch.h"
#include "fuzz/generators/syntax/edits.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

// The bad type directly, or as the result of a function, inside a container, behind a redex, or
// beside a good occurrence that reduction drops.
Expr buried(Draft& draft, const Sketch& sketch, Expr type) {
  for (std::size_t layers = draft.entropy.pick<std::size_t>({0, 0, 1, 1, 2}); layers > 0;
       --layers) {
    Expr outer;
    if (draft.entropy.one_in(3)) {
      outer = draft.model.arrow(field_type(draft, sketch, -1), type);
    } else if (draft.entropy.one_in(2)) {
      outer = draft.entropy.one_in(3) ? dropping(draft, occurrence(draft, sketch), type)
                                      : behind_redex(draft, type);
    } else if (level_equiv(draft.model.level_of(type), sketch.level)) {
      outer = nested_occurrence(draft, sketch, type);
    }
    if (outer) type = outer;
  }
  return type;
}

Expr too_large(Draft& draft, const Sketch& sketch) {
  for (int tries = 0; tries < 8 && !always_zero(sketch.level); ++tries) {
    const Level level = near_level(draft, sketch.level);
    if (level_leq(level, sketch.level)) continue;
    if (level.kind() == LevelKind::succ && draft.entropy.one_in(2))
      return draft.terms.sort(level.pred());
    const Expr type = draft.assume(draft.terms.sort(level));
    return never_zero(sketch.level) && draft.entropy.one_in(3)
               ? draft.model.arrow(type, occurrence(draft, sketch))
               : type;
  }
  return {};
}

Expr negative(Draft& draft, const Sketch& sketch) {
  Model& model = draft.model;
  const Expr other =
      draft.entropy.one_in(2) ? occurrence(draft, sketch) : field_type(draft, sketch, -1);
  Expr domain = occurrence(draft, sketch);
  if (draft.entropy.one_in(4)) domain = model.arrow(domain, field_type(draft, sketch, -1));
  if (draft.entropy.one_in(3)) domain = buried(draft, sketch, domain);
  if (draft.entropy.one_in(8)) domain = dropping(draft, domain, field_type(draft, sketch, -1));
  return buried(draft, sketch, model.arrow(domain, other));
}

// Below something that is no container, or in one that is of no use: hidden, or of another sort.
Expr misplaced(Draft& draft, const Sketch& sketch) {
  Model& model = draft.model;
  const Expr sort = draft.terms.sort(sketch.level);
  const Expr inner = occurrence(draft, sketch);
  const Expr variable = model.local(sort);
  switch (draft.entropy.below(6)) {
    case 5: {
      // A container without its last argument, where the rest may not name the block.
      const Expr nested = nested_occurrence(draft, sketch, inner);
      if (!nested) return {};
      const Expr taker = draft.assume(model.arrow(model.infer(nested.fn()), sort));
      const Expr use = draft.terms.app(taker, nested.fn());
      return draft.entropy.one_in(2) ? use : dropping(draft, use, field_type(draft, sketch, -1));
    }
    case 0:
      return buried(draft, sketch, draft.terms.app(draft.assume(model.arrow(sort, sort)), inner));
    case 1:
      return buried(draft, sketch, equation(draft, sort, draft.assume(sort), inner));
    case 2: {
      const Expr nested = nested_occurrence(draft, sketch, variable);
      return nested ? draft.terms.app(model.lam(variable, nested), inner) : nested;
    }
    case 3:
      return nested_occurrence(draft, sketch, inner, Universe::other);
    default: {
      const Expr argument = model.local(field_type(draft, sketch, -1));
      const Expr nested = nested_occurrence(draft, sketch, dropping(draft, argument, inner));
      return nested ? model.pi(argument, nested) : nested;
    }
  }
}

// An occurrence at other levels or parameters, which may still be convertible with the block's.
Expr with_other_arguments(Draft& draft, const Sketch& sketch, Expr occurrence) {
  Spine spine = spine_of(occurrence);
  std::vector<Level> levels(spine.head.levels().begin(), spine.head.levels().end());
  if (!sketch.params.empty() && (levels.empty() || draft.entropy.percent(60))) {
    Expr& param = spine.args[draft.entropy.below(sketch.params.size())];
    param = draft.entropy.one_in(4) ? dropping(draft, draft.terms.nat(0), param)
                                    : differing(draft, param);
  } else if (levels.size() > 1 && draft.entropy.one_in(2)) {
    std::swap(levels.front(), levels.back());
  } else if (!levels.empty()) {
    Level& level = levels[draft.entropy.below(levels.size())];
    level = draft.entropy.one_in(4) ? draft.terms.max(level, level) : near_level(draft, level);
  } else {
    return {};
  }
  return draft.terms.app(draft.model.constant(spine.head.name(), levels), spine.args);
}

Expr non_uniform(Draft& draft, const Sketch& sketch) {
  const Expr other = with_other_arguments(draft, sketch, occurrence(draft, sketch));
  return other ? buried(draft, sketch, other) : other;
}

// The block inside an index of `type`, if it has one.
Expr with_block_in_index(Draft& draft, const Sketch& sketch, Expr type) {
  Model& model = draft.model;
  Spine spine = spine_of(type);
  if (spine.args.size() <= sketch.params.size()) return {};
  Expr& index = spine.args[draft.entropy.between(sketch.params.size(), spine.args.size() - 1)];
  const Expr inner = occurrence(draft, sketch);
  index = draft.entropy.one_in(3)
              ? dropping(draft, inner, index)
              : draft.terms.app(draft.assume(model.arrow(model.infer(inner), model.infer(index))),
                                inner);
  return draft.terms.app(spine.head, spine.args);
}

Expr in_index(Draft& draft, const Sketch& sketch) {
  const Expr type = with_block_in_index(draft, sketch, occurrence(draft, sketch));
  return type ? buried(draft, sketch, type) : type;
}

// Replacing the occurrence drops the container's parameters, and the junk with them.
Expr junk_in_container(Draft& draft, const Sketch& sketch) {
  const Expr nested = nested_occurrence(draft, sketch, {});
  if (!nested) return {};
  Spine spine = spine_of(nested);
  const std::size_t params = draft.model.at(spine.head.name()).family->num_params;
  Expr& param = spine.args[draft.entropy.one_in(2) ? params - 1 : draft.entropy.below(params)];
  param = draft.entropy.one_in(2) ? with_junk(draft, param) : some_term(draft, -1).term;
  return draft.terms.app(spine.head, spine.args);
}

// A name like those that a kernel gives to the types that replace nested occurrences.
Expr auxiliary_name(Draft& draft, const Sketch& sketch) {
  TermStore& terms = draft.terms;
  const Name name = terms.name(draft.entropy.pick({"_nested.List_1", "_nested.T", "_nested"}));
  draft.result.packable = false;
  if (draft.entropy.percent(70)) {
    draft.emit({DefinitionKind::axiom, {name, draft.level_params, terms.sort(sketch.level)}});
  }
  return terms.constant(name, terms.params(draft.level_params));
}

struct FieldFault {
  Fault fault;
  Validity validity;
  Expr (*type)(Draft&, const Sketch&);
};

constexpr FieldFault kFieldFaults[] = {
    {Fault::field_universe, Validity::invalid, too_large},
    {Fault::non_positive, Validity::invalid, negative},
    {Fault::invalid_occurrence, Validity::unknown, misplaced},
    {Fault::occurrence_arguments, Validity::unknown, non_uniform},
    {Fault::occurrence_in_index, Validity::unknown, in_index},
    {Fault::nested_junk, Validity::unknown, junk_in_container},
    {Fault::reserved_name, Validity::unknown, auxiliary_name},
};

void insert_field(Draft& draft, ConstructorSketch& constructor, Expr type) {
  const auto place =
      static_cast<std::ptrdiff_t>(draft.entropy.below(constructor.fields.size() + 1));
  constructor.fields.insert(constructor.fields.begin() + place, draft.model.local(type));
}

Expr wrong_result(Draft& draft, const Sketch& sketch, const ConstructorSketch& constructor) {
  switch (draft.entropy.below(6)) {
    case 0:
      return behind_redex(draft, constructor.result);
    case 1:
      if (sketch.types.size() == 1) return field_type(draft, sketch, -1);
      return occurrence(draft, sketch, (constructor.owner + 1) % sketch.types.size());
    default:
      return with_other_arguments(draft, sketch, constructor.result);
  }
}

// The last parameter has another type, is missing, or is hidden by a let.
void spoil_params(Draft& draft, const Sketch& sketch, ConstructorSketch& constructor) {
  Model& model = draft.model;
  const Expr param = sketch.params.back();
  const Expr type = model.entry(param).type;
  const Sealed sealed(draft);
  Expr other = model.local(differing(draft, type));
  if (draft.entropy.one_in(4)) other = model.local(type, draft.assume(type));
  constructor.params.back() = other;
  constructor.fields.clear();
  constructor.result = model.substitute(occurrence(draft, sketch, constructor.owner), param, other);
  if (draft.entropy.one_in(4)) {
    constructor.params = sketch.params;
    constructor.params.insert(constructor.params.end() - 1, model.local(type));
    constructor.result = occurrence(draft, sketch, constructor.owner);
  }
}

// The index of a container is an earlier, recursive field, so that it does not name the block.
bool index_by_field(Draft& draft, const Sketch& sketch, ConstructorSketch& constructor) {
  Model& model = draft.model;
  const Expr field = model.local(occurrence(draft, sketch));
  const Expr nested = nested_occurrence(draft, sketch, model.entry(field).type);
  if (!nested || !model.convertible(model.infer(nested.arg()), model.entry(field).type)) {
    return false;
  }
  constructor.fields.push_back(field);
  constructor.fields.push_back(model.local(draft.terms.app(nested.fn(), field)));
  return true;
}

ConstructorSketch& some_constructor(Draft& draft, Sketch& sketch) {
  if (sketch.constructors.empty()) {
    sketch.constructors.push_back(
        {.params = sketch.params, .result = occurrence(draft, sketch, 0)});
  }
  return sketch.constructors[draft.entropy.below(sketch.constructors.size())];
}

// A further type without constructors, which differs from the others in one way.
void add_odd_member(Draft& draft, Sketch& sketch) {
  Model& model = draft.model;
  Signature odd{draft.fresh_name("T"), draft.level_params, {}};
  Exprs params = sketch.params;
  Expr sort = draft.terms.sort(sketch.level);
  const std::size_t way = draft.entropy.below(5);
  if (way == 0 && !params.empty()) {
    const Sealed sealed(draft);
    params.back() = model.local(differing(draft, model.entry(params.back()).type));
  } else if (way == 1) {
    odd.level_params.push_back(draft.terms.name("z"));
    if (odd.level_params.size() > 2 && draft.entropy.one_in(2)) {
      odd.level_params.pop_back();
      std::swap(odd.level_params.front(), odd.level_params.back());
    }
  } else if (way == 2) {
    sort = draft.assume(model.infer(sort));
  } else {
    sort = draft.terms.sort(near_level(draft, sketch.level));
  }
  odd.type = model.pi(params, sort);
  sketch.types.push_back(odd);
}

void spoil_constructor_list(Draft& draft, InductiveBlock& block) {
  Entropy& entropy = draft.entropy;
  Constructor chosen = entropy.pick(block.constructors);
  const Name name = chosen.signature.name;
  InductiveType& type = block.types[entropy.below(block.types.size())];
  switch (entropy.below(6)) {
    case 0:
      std::erase_if(block.constructors,
                    [&](const Constructor& each) { return each.signature.name == name; });
      break;
    case 1:
      for (InductiveType& each : block.types) std::erase(each.constructors, name);
      break;
    case 2:
      type.constructors.push_back(name);
      break;
    case 3:
      for (Constructor& each : block.constructors) {
        if (each.signature.name == name)
          each.signature.level_params.push_back(draft.terms.name("z"));
      }
      break;
    case 4:
      block.constructors.push_back(chosen);
      break;
    default:
      chosen.signature = {draft.fresh_name("c"), draft.level_params, draft.model.constant("False")};
      if (entropy.one_in(2)) chosen.owner = chosen.signature.type.name();
      block.constructors.push_back(chosen);
  }
}

}  // namespace

// The container is valid, but not to nest in.
void spoil_container(Draft& draft, Sketch& sketch) {
  if (draft.planned != Fault::non_positive || draft.entropy.one_in(2)) return;
  Model& model = draft.model;
  const Expr sort = draft.terms.sort(sketch.level);
  const Expr type = draft.entropy.one_in(3)
                        ? draft.terms.app(draft.assume(model.arrow(sort, sort)), sketch.carrier)
                        : model.arrow(sketch.carrier, sketch.carrier);
  insert_field(draft, some_constructor(draft, sketch), type);
  draft.strike(Fault::non_positive);
}

void spoil_sketch(Draft& draft, Sketch& sketch) {
  if (draft.planned == Fault::occurrence_in_index && draft.entropy.one_in(2)) {
    ConstructorSketch& constructor = some_constructor(draft, sketch);
    const Expr result = with_block_in_index(draft, sketch, constructor.result);
    if (result && draft.strike(Fault::occurrence_in_index, Validity::invalid))
      constructor.result = result;
  }
  if (draft.planned == Fault::invalid_occurrence && !draft.own.containers.empty() &&
      index_by_field(draft, sketch, some_constructor(draft, sketch))) {
    draft.strike(Fault::invalid_occurrence);
  }
  for (const FieldFault& each : kFieldFaults) {
    if (draft.planned != each.fault) continue;
    const Expr type = each.type(draft, sketch);
    // A container of the case's own may ignore what it is given.
    const Validity validity = draft.own.containers.empty() ? each.validity : Validity::unknown;
    if (type && draft.strike(each.fault, validity))
      insert_field(draft, some_constructor(draft, sketch), type);
  }
  if (draft.planned == Fault::constructor_result) {
    ConstructorSketch& constructor = some_constructor(draft, sketch);
    const Expr result = wrong_result(draft, sketch, constructor);
    if (result && draft.strike(Fault::constructor_result)) constructor.result = result;
  }
  if (!sketch.params.empty() && draft.strike(Fault::constructor_params)) {
    spoil_params(draft, sketch, some_constructor(draft, sketch));
  }
  if (draft.planned == Fault::block_header && draft.entropy.percent(70)) {
    add_odd_member(draft, sketch);
    draft.strike(Fault::block_header);
  }
}

void spoil_lists(Draft& draft, InductiveBlock& block) {
  if (!block.constructors.empty() && draft.strike(Fault::constructor_list, Validity::invalid)) {
    spoil_constructor_list(draft, block);
  }
  if (!draft.strike(Fault::block_header)) return;
  if (draft.entropy.one_in(10)) return block.types.clear();
  const std::uint32_t count = near_count(draft.entropy, block.types.front().num_params);
  block.types.back().num_params = count;
  if (draft.entropy.one_in(3)) return;
  for (InductiveType& type : block.types) type.num_params = count;
}

}  // namespace leantwin::fuzz::gen
