// The spec's terms in Lean-like notation.
#pragma once

#include <map>
#include <span>
#include <string>

#include "kernel/term/print.h"
#include "translate/workspace.h"

namespace leantwin::translate {

class Notation {
 public:
  // Variables have the names that the workspace's trail knows, and are numbered otherwise.
  Notation(const Workspace& workspace, std::span<const Name> level_params)
      : workspace_(workspace), terms_(workspace.theory.terms()), level_params_(level_params) {}

  // At most about `size` bytes, in time proportional to that. Empty for no term.
  std::string term(spec::VTypes context, spec::VExpr term, std::size_t size = kReadableSize);
  // The last variables with their types, outermost first.
  std::vector<Exhibit> context(spec::VTypes context, std::uint32_t most,
                               std::size_t size = kReadableSize);

 private:
  enum class Place : std::uint8_t { top, function, argument };

  void write(spec::VExpr term, std::uint32_t depth, Place place);
  void write_application(spec::VExpr term, std::uint32_t depth, Place place);
  void write_binder(spec::VExpr term, std::uint32_t depth);
  void write_constant(spec::VExpr term);
  void write(spec::VLevel level, Place place);
  bool has_room();
  [[nodiscard]] std::string variable(std::uint32_t position) const;
  void name_variables(spec::VTypes context);
  void name_variable(std::uint32_t position, Name name);
  void write_sort(spec::VLevel level, Place place);

  const Workspace& workspace_;
  const spec::Terms& terms_;
  std::span<const Name> level_params_;
  std::map<std::uint32_t, std::string> names_;  // by position in the context
  std::string text_;
  std::size_t size_ = 0;
  std::size_t visits_ = 0;
};

}  // namespace leantwin::translate
