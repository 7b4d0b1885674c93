// A projection is the recursor of its structure, with the field's type for a motive:
//
//   πᵢ := λ params indices t. cases params (λ indices t. Fᵢ[πⱼ … t]) (λ fields. fieldᵢ) indices t
//
// Where that is well typed at all levels it is an ordinary definition, under a name that no file
// can spell. Otherwise it is written out at the levels of the place of use.
#include "spec/search/theory.h"

namespace leantwin::spec {
namespace {

class ProjectionBuilder {
 public:
  ProjectionBuilder(VEnv& env, const Structure& structure, VLevels levels)
      : env_(env), terms_(env.terms()), structure_(structure), levels_(levels) {
    const Telescope constructor =
        peel(terms_, Kind::forall, type_of(structure.constructor, levels), structure.num_params);
    params_ = constructor.domains;
    all_fields_ = constructor.body;
    fields_ = peel(terms_, Kind::forall, all_fields_).domains;
    const VExpr cases = type_of(structure.cases, cases_levels(terms_.zero()));
    const VExpr motive = peel(terms_, Kind::forall, cases, structure.num_params + 1).domains.back();
    subject_ = peel(terms_, Kind::forall, motive).domains;
  }

  [[nodiscard]] const std::vector<VExpr>& params() const { return params_; }
  [[nodiscard]] VExpr field_type(std::uint32_t field) const { return fields_[field]; }

  // Whether the rest of the constructor's type mentions a field.
  bool is_needed(std::uint32_t field) {
    return !strengthen(terms_, peel(terms_, Kind::forall, all_fields_, field + 1).body, 1);
  }

  // The type and value of the projection that follows `earlier`, where those not needed may be
  // none.
  std::pair<VExpr, VExpr> build(std::span<const VExpr> earlier, VLevel level) {
    const std::uint32_t field = count(earlier);
    const std::uint32_t depth = count(subject_);
    const std::vector<VExpr> all = variables(terms_, count(params_) + depth);
    const std::span params = std::span(all).first(params_.size());
    std::vector<VExpr> values(params.begin(), params.end());
    for (const VExpr head : earlier)
      values.push_back(head == VExpr::none ? all.back() : apply(terms_, head, all));
    const VExpr result = terms_.instantiate(fields_[field], values);

    const VExpr motive = close_over(terms_, Kind::lam, subject_, result);
    const VExpr minor =
        close_over(terms_, Kind::lam, fields_, terms_.bvar(count(fields_) - 1 - field));
    VExpr body = apply(terms_, terms_.constant(structure_.cases, cases_levels(level)), params);
    body = apply(terms_, body, {terms_.lift(motive, depth), terms_.lift(minor, depth)});
    body = apply(terms_, body, std::span(all).last(depth));
    return {close(Kind::forall, result), close(Kind::lam, body)};
  }

 private:
  VExpr type_of(Symbol name, VLevels levels) {
    return terms_.instantiate_levels(env_.find(name)->type, levels);
  }

  VLevels cases_levels(VLevel motive) {
    std::vector<VLevel> levels = terms_.items(levels_);
    if (env_.find(structure_.cases)->uvars > levels.size()) levels.insert(levels.begin(), motive);
    return terms_.levels(levels);
  }

  VExpr close(Kind kind, VExpr body) {
    return close_over(terms_, kind, params_, close_over(terms_, kind, subject_, body));
  }

  VEnv& env_;
  Terms& terms_;
  const Structure& structure_;
  VLevels levels_;
  std::vector<VExpr> params_;
  VExpr all_fields_{};  // the constructor's type after its parameters
  std::vector<VExpr> fields_;
  std::vector<VExpr> subject_;  // the indices, then the structure
};

}  // namespace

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
      const VAxiom constant{search_.name(name, Derived::projection, field), terms().size(levels),
                            type};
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
  if (!equal) throw Failure{Fault::no_derivation};
  const Rewrite rewrite{structure.constructor, structure.num_params, num_fields,
                        declarer_.keep(search_.abstract(*equal), uvars)};
  search_.hints().edit(name).role = Eliminator{
      terms().symbol(result.head), structure.num_params, count(result.args), field, {rewrite}};
  return head;
}

VExpr Theory::project(Context context, VExpr subject, Symbol name, std::uint32_t field) {
  const VExpr type = search_.normal(context, search_.infer(context, subject).type());
  const Spine spine = spine_of(terms(), type);
  const auto refuse = [&](Fault fault, std::string_view premise) {
    return Failure{fault, "projection", premise, name, context.types(), subject, {}, type};
  };
  if (terms().symbol(spine.head) != name) {
    search_.note_obstacle(context, type);
    Failure failure = refuse(Fault::bad_projection, "the subject has the type that is named");
    failure.expected = terms().constant(name);
    throw failure;
  }
  const auto* structure = search_.hints().find<Structure>(name);
  if (structure == nullptr || !structure->has_projections)
    throw refuse(Fault::bad_projection, "the type has one constructor, and projections");
  if (field >= structure->projections.size())
    throw refuse(Fault::bad_projection, "the constructor has that field");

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
    throw refuse(Fault::projection_from_prop,
                 "out of a proposition, the field and each earlier one in use are proofs");
  }
  return terms().app(apply(terms(), head, spine.args), subject);
}

}  // namespace leantwin::spec
