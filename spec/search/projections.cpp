// Where a projection is well typed at all levels it is an ordinary definition, under a name that no
// file can spell. Otherwise it is written out at the levels of the place of use.
#include "spec/search/projection_builder.h"
#include "spec/search/theory.h"

namespace leantwin::spec {

// The first `num_fields` projections as closed terms, with none for data in a proposition. The list
// stops short at such a field if anything later depends on it (P03).
std::vector<VExpr> Theory::projections(Symbol name, const Structure& structure, VLevels levels,
                                       std::uint32_t num_fields, Projections form) {
  ProjectionBuilder builder(env_, structure, levels);
  Context context = search_.extend(rules_.empty(), builder.params());
  std::vector<VExpr> heads;
  for (std::uint32_t field = 0; field < num_fields; ++field) {
    const Judgment sort = search_.infer_sort(context, builder.field_type(field));
    const VLevel level = terms().level(sort.type());
    context = rules_.extend(sort);
    if (structure.is_proposition && !env_.order().always_zero(level)) {
      if (builder.is_needed(field)) break;
      heads.push_back(VExpr::none);
      continue;
    }
    const auto [type, value] = builder.build(heads, level);
    if (form == Projections::inline_terms) {
      heads.push_back(value);
    } else {
      const VSignature constant{search_.name(name, Derived::projection, field),
                                terms().size(levels), type};
      heads.push_back(declare_projection(structure, {constant, value}, field));
    }
  }
  return heads;
}

// Defines a projection, and derives once how it computes, so that it is never unfolded again.
VExpr Theory::declare_projection(const Structure& structure, const VDef& definition,
                                 std::uint32_t field) {
  const auto& [name, uvars, type] = definition.constant;
  const EquationId whole = declarer_.declare(definition);
  search_.hints().edit(name).role = Unfolding{whole};

  const VLevels levels = parameters(terms(), uvars);
  const Telescope shape = peel(terms(), Kind::forall, env_.find(structure.constructor)->type);
  const std::uint32_t num_fields = count(shape.domains) - structure.num_params;
  const Spine result = spine_of(terms(), shape.body);
  const VExpr built = apply(terms(), terms().constant(structure.constructor, levels),
                            variables(terms(), count(shape.domains)));
  const VExpr head = terms().constant(name, levels);
  const Search::Found equal = search_.defeq(search_.extend(rules_.empty(), shape.domains),
                                            terms().app(apply(terms(), head, result.args), built),
                                            terms().bvar(num_fields - 1 - field));
  if (!equal) throw Failure{FailureKind::no_derivation};
  const Rewrite rewrite{structure.constructor, structure.num_params, num_fields,
                        declarer_.keep(search_.abstract(*equal), uvars)};
  search_.hints().edit(name).role = Eliminator{
      terms().symbol(result.head), structure.num_params, count(result.args), field, {rewrite}};
  return head;
}

VExpr Theory::project(Context context, VExpr subject, Symbol name, std::uint32_t field) {
  const Judgment typed = search_.infer(context, subject);
  const Search::Found reduced = search_.whnf(context, typed.type());
  search_.used(reduced.value_or(typed));
  const VExpr type = reduced ? reduced->rhs() : typed.type();
  const Spine spine = spine_of(terms(), type);
  const auto refuse = [&](FailureKind kind, std::string_view premise) {
    return Failure{kind, "projection", premise, name, context.types(), subject, {}, type};
  };
  if (terms().symbol(spine.head) != name) {
    Failure failure = refuse(FailureKind::bad_projection, "the subject has the type that is named");
    failure.expected = terms().constant(name);
    throw failure;
  }
  const auto* structure = search_.hints().find<Structure>(name);
  if (structure == nullptr || !structure->has_projections)
    throw refuse(FailureKind::bad_projection, "the type has one constructor, and projections");
  if (field >= structure->projections.size())
    throw refuse(FailureKind::bad_projection, "the constructor has that field");

  const VLevels levels = terms().levels(spine.head);
  VExpr head = VExpr::none;
  if (structure->projections[field] != Symbol::none) {
    head = terms().constant(structure->projections[field], levels);
  } else {
    std::vector heads = projections(name, *structure, levels, field + 1, Projections::inline_terms);
    heads.resize(field + std::size_t{1});
    head = heads.back();
  }
  if (head == VExpr::none) {
    throw refuse(FailureKind::projection_from_prop,
                 "out of a proposition, the field and each earlier one in use are proofs");
  }
  return terms().app(apply(terms(), head, spine.args), subject);
}

}  // namespace leantwin::spec
