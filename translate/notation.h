// The spec's terms in Lean-like notation.
#pragma once

#include <span>
#include <string>

#include "kernel/term/print.h"
#include "translate/workspace.h"

namespace leantwin::translate {

class Notation {
 public:
  // The variables of a context take their names from `variables`, as far as those go.
  Notation(const Workspace& workspace, std::span<const Name> level_params,
           std::span<const Name> variables = {})
      : workspace_(workspace),
        terms_(workspace.theory.terms()),
        level_params_(level_params),
        variables_(variables) {}

  // At most about `size` bytes, in time proportional to that. Empty for no term.
  std::string term(spec::VTypes context, spec::VExpr term, std::size_t size = kReadableSize);
  // Each variable with its type, outermost first.
  std::vector<Exhibit> context(spec::VTypes context, std::size_t size = kReadableSize);

 private:
  enum class Place : std::uint8_t { top, function, argument };

  void write(spec::VExpr term, std::uint32_t depth, Place place);
  void write_application(spec::VExpr term, std::uint32_t depth, Place place);
  void write_binder(spec::VExpr term, std::uint32_t depth);
  void write_constant(spec::VExpr term);
  void write(spec::VLevel level, Place place);
  bool has_room();
  [[nodiscard]] std::string variable(std::uint32_t position) const;
  std::string bind(spec::VExpr binder, std::uint32_t position);

  const Workspace& workspace_;
  const spec::Terms& terms_;
  std::span<const Name> level_params_;
  std::span<const Name> variables_;
  std::uint32_t named_ = 0;  // how many of `variables_` the present term is under
  std::unordered_map<std::uint32_t, std::string> bound_;  // by position, within the term
  std::string text_;
  std::size_t size_ = 0;
  std::size_t visits_ = 0;
};

}  // namespace leantwin::translate
