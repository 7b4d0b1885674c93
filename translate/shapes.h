// Lean finds and merges nested occurrences by syntax, of which a translated term does not keep
// enough. The shape of a term does. It is an untyped VExpr, node for node like the translation by
// syntax, but that a let's variable stays a variable, that metadata stays, and that what a literal
// or a projection stands for is a mark. So the translation neither makes an occurrence nor merges
// two.
#pragma once

#include <functional>
#include <span>
#include <unordered_map>

#include "translate/expressions.h"

namespace leantwin::translate {

//   let x : α := v; e    (λ x : #let α. e) v        metadata on e    (#metadata data) e
//   field i of e : S     (#projection S.i) e        "text"           #string.text
class Shapes {
 public:
  explicit Shapes(const Workspace& workspace);

  // Of a type that has been translated.
  spec::VExpr of(const Signature& signature);

  // Whether an application is the shape of a let, or of a projection.
  [[nodiscard]] bool is_let(spec::VExpr shape) const;
  [[nodiscard]] bool is_projection(spec::VExpr shape) const;
  // These two pass over metadata, which matters only in what they leave whole.
  [[nodiscard]] spec::VExpr bare(spec::VExpr shape) const;
  [[nodiscard]] spec::Spine spine_of(spec::VExpr shape) const;
  // The type of a let, from the domain of its shape.
  [[nodiscard]] spec::VExpr let_type(spec::VExpr domain) const { return terms_.arg(domain); }

 private:
  spec::VExpr of(Translator& translator, Expr source);
  spec::VExpr by_kind(Translator& translator, Expr source);
  [[nodiscard]] bool is_marked(spec::VExpr shape, spec::VExpr mark) const;

  Workspace workspace_;
  spec::Terms& terms_;
  spec::VExpr let_;
  spec::VExpr have_;
  spec::VExpr projection_;
  spec::VExpr metadata_;
  std::unordered_map<Expr, spec::VExpr> known_;  // within one signature
};

// `term` with `change` applied to the level of each sort, and to each level of each constant.
spec::VExpr map_levels(spec::Terms& terms, spec::VExpr term,
                       const std::function<spec::VLevel(spec::VLevel)>& change);

// term[u⃗ ↦ levels], with each `max` and `imax` that changes simplified as Lean does.
spec::VExpr instantiate_levels_as_lean(spec::Terms& terms, spec::VExpr term, spec::VLevels levels);

}  // namespace leantwin::translate
