#pragma once

#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "kernel/io/options.h"
#include "kernel/io/twin/interner.h"
#include "kernel/io/twin/lexer.h"
#include "kernel/io/twin/scope.h"

namespace leantwin::io::twin {

// Levels and terms of one file.
class TermParser {
 public:
  TermParser(TermStore& terms, Interner& interner, Lexer& lexer, const InputLimits& limits);

  Expr term();

  // `$label := term`, after `share`.
  void share();

  // Bracketed binders, if any. They stay in scope until `leave_all`.
  std::vector<Binder> telescope();
  void enter_again(std::span<const Binder> binders);
  void leave_all() { scope_.leave_to(0); }
  Expr bind(ExprKind kind, std::span<const Binder> binders, Expr body);

  // Accounts for nodes that short notation stands for.
  void spend(std::size_t nodes, std::size_t offset);

 private:
  // A binder whose body is still being read.
  struct Pending {
    Binder binder;
    Expr let_value{};
    bool nondep = false;
  };

  bool open_prefix(std::vector<Pending>& pending);
  void open_quantifier(ExprKind kind, std::string_view separator, std::vector<Pending>& pending);
  void open_let(std::vector<Pending>& pending);
  Expr close(const std::vector<Pending>& pending, Expr body);

  [[nodiscard]] bool at_typed_names(Lexer ahead) const;
  [[nodiscard]] bool at_binder() const;
  void bracketed_group(std::vector<Binder>& binders);
  void group(BinderInfo info, std::vector<Binder>& binders);

  Expr application();
  Expr head();
  [[nodiscard]] bool at_argument() const;
  Expr argument();
  Expr atom();
  Expr named();
  Expr constant(Name name);
  Expr numeral();
  Expr projection(Expr subject);

  Level level();
  Level level_operands();
  [[nodiscard]] bool at_level() const;
  Level level_atom();
  Level raised(Level base);

  template <class Item>
  using Labels = std::unordered_map<std::string_view, Item>;
  template <class Item, class Parse>
  Item maybe_labelled(Labels<Item>& labels, Parse parse);
  template <class Item>
  void define(Labels<Item>& labels, const Token& label, Item item);
  template <class Item>
  Item look_up(const Labels<Item>& labels);

  TermStore& terms_;
  Interner& interner_;
  Lexer& lexer_;
  InputLimits limits_;
  std::size_t nodes_left_;
  Scope scope_;
  Labels<Expr> term_labels_;
  Labels<Level> level_labels_;
  std::unordered_map<Level, std::vector<Level>> successors_;  // element i is the key plus i
};

}  // namespace leantwin::io::twin
