// The nested occurrences of a block, as Lean finds, merges and numbers them. The spec checks
// whatever is chosen here.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "translate/shapes.h"

namespace leantwin::translate {

class NestedOccurrences {
 public:
  // `constructors` has those of each type in turn. Their types need not be well typed.
  NestedOccurrences(const Workspace& workspace, const spec::VInductDecl& declaration,
                    std::span<const Constructor* const> constructors);

  [[nodiscard]] const spec::Nesting& nesting() const { return nesting_; }

  // Lean puts a new type in the place of each occurrence, and checks that block. Whether it passes.
  // If not, the given block needs an occurrence to be the container itself (D09).
  bool survive_replacement();

 private:
  struct Written {
    spec::VExpr shape;
    spec::VExpr term;
  };

  void add_container_constructors(std::uint32_t member);
  void add_constructor(std::uint32_t member, spec::Symbol name, Written rest);
  spec::VExpr replace(Written part);
  spec::VExpr replace_in_parts(Written part);
  spec::VExpr replace_under(Written body, spec::VExpr value);
  spec::VExpr replace_occurrence(Written part, const spec::Family& family);
  std::uint32_t member_for(Written head, const spec::Family& family);
  Written peeled(Written type, std::uint32_t num_params);

  Workspace workspace_;
  spec::VEnv& env_;
  spec::Terms& terms_;
  const spec::VInductDecl& declaration_;
  Shapes shapes_;
  spec::Mentions mentions_block_;
  spec::Nesting nesting_;
  std::vector<spec::VExpr> occurrence_shapes_;
  std::vector<spec::VExpr> params_;
  spec::VInductDecl replaced_;

  // Within one field.
  spec::FieldPlace place_;
  spec::Table known_{16};
  std::vector<spec::VExpr> binders_;  // for a let whose value has changed, the new one; else none
};

}  // namespace leantwin::translate
