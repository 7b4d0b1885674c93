// A projection is the recursor of its structure, with the field's type for a motive:
//
//   πᵢ := λ params indices t. cases params (λ indices t. Fᵢ[πⱼ … t]) (λ fields. fieldᵢ) indices t
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "spec/search/hints.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {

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

  // λ params indices t. index, if the field is that index of the constructor's result; or none.
  VExpr index_for(std::uint32_t field) {
    const Spine result = spine_of(terms_, peel(terms_, Kind::forall, all_fields_).body);
    const VExpr variable = terms_.bvar(count(fields_) - 1 - field);
    for (std::uint32_t i = structure_.num_params; i < result.args.size(); ++i)
      if (result.args[i] == variable) return close(Kind::lam, terms_.bvar(count(result.args) - i));
    return VExpr::none;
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

}  // namespace leantwin::spec
