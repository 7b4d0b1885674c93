#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "kernel/io/twin/binder_namer.h"
#include "kernel/io/twin/sharing.h"

namespace leantwin::io::twin {

struct UsedBinder {
  Binder binder;
  Use use;
};

// The outermost binder of a lambda or Pi.
UsedBinder binder_of(Expr term);

// Appends interned terms to a text, and breaks its long lines.
class TermWriter {
 public:
  TermWriter(TermStore& terms, Sharing& sharing, const TwinOptions& options);

  std::string take_text() { return std::move(text_); }
  void put(std::string_view text);

  // Writes a `share` line for each labelled closed subterm that has none yet.
  void share_within(Expr term);

  // Each of these writes a space or a line break first. Further lines start at `indent`.
  void spaced_term(Expr term, std::size_t indent);
  // The binders stay in scope until `leave_all`.
  void spaced_binders(std::span<const UsedBinder> binders, std::size_t indent);
  void leave_all() { namer_.leave_to(0); }

 private:
  // What may stand in a place without parentheses.
  enum class Place : std::uint8_t { anything, application, head, argument };

  void gap(std::size_t width, std::size_t indent);
  void put(Name name);
  void put(std::string_view unicode, std::string_view ascii);

  void term(Expr term, Place place, std::size_t indent);
  void labelled(Expr term, std::size_t indent);
  void unlabelled(Expr term, std::size_t indent);
  [[nodiscard]] static bool fits(Expr term, Place place);

  void binder_chain(Expr term, std::size_t indent);
  [[nodiscard]] bool is_arrow(Expr term) const;
  Expr arrow(Expr term, std::size_t indent);
  Expr quantifier(Expr term, std::size_t indent);
  Expr let(Expr term, std::size_t indent);
  void group(std::span<const UsedBinder> binders, std::size_t indent);

  void application(Expr term, std::size_t indent);
  void variable(std::uint32_t index);
  void constant(Expr term);
  void sort(Level level);
  void level(Level level, Place place);
  void level_base(Level level, Place place);
  void level_operation(Level level);

  Sharing& sharing_;
  const TwinOptions& options_;
  BinderNamer namer_;
  std::string text_;
  std::size_t line_start_ = 0;
  std::unordered_set<Expr> searched_;  // by `share_within`
  std::unordered_map<Expr, std::string> term_labels_;
  std::unordered_map<Level, std::string> level_labels_;
  std::size_t labels_ = 0;
};

}  // namespace leantwin::io::twin
