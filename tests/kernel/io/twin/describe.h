// Declarations as text that shows every field, made without the writer that is under test.
#pragma once

#include <span>
#include <string>

#include "kernel/io/twin/writer.h"
#include "kernel/term/numeral.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin_test {

class Describer {
 public:
  // Under `readable`, binders show neither name nor annotation.
  explicit Describer(BinderNames names) : names_(names) {}

  template <class... Items>
  std::string operator()(const Items&... items) const {
    return "(" + ((show(items) + " ") + ...) + ")";
  }

 private:
  static std::string show(std::uint64_t number) { return std::to_string(number); }
  template <class Enum>
    requires std::is_enum_v<Enum>
  static std::string show(Enum value) {
    return show(static_cast<std::uint64_t>(value));
  }
  static std::string show(std::string_view text) {
    return show(text.size()) + ":" + std::string(text);
  }
  template <class Item>
  std::string show(const std::optional<Item>& item) const {
    return item ? (*this)(*item) : "-";
  }
  template <class Item>
  std::string show(const std::vector<Item>& items) const {
    std::string text;
    for (const Item& item : items) text += show(item) + ",";
    return "[" + text + "]";
  }

  std::string show(Name name) const {
    if (name.is_anonymous()) return "";
    return show(name.prefix()) + "." + (name.is_number() ? show(name.number()) : show(name.text()));
  }

  std::string show(Level level) const {
    if (level.kind() == LevelKind::zero) return "0";
    if (level.kind() == LevelKind::succ) return show(level.pred()) + "+";
    if (level.kind() >= LevelKind::param) return (*this)(level.kind(), level.name());
    return (*this)(level.kind(), level.lhs(), level.rhs());
  }

  std::string show(Expr term) const {
    if (!term) return "null";
    std::string text = show(term.kind()) + show_leaves(term);
    for_each_child(term, [&](Expr child, std::uint32_t) { text += (*this)(child); });
    return text;
  }

  std::string show_leaves(Expr term) const {
    const Describer& all = *this;
    switch (term.kind()) {
      case ExprKind::bvar:
        return all(term.index());
      case ExprKind::fvar:
      case ExprKind::mvar:
        return all(term.name());
      case ExprKind::sort:
        return all(term.level());
      case ExprKind::constant:
        return all(term.name(), std::vector(term.levels().begin(), term.levels().end()));
      case ExprKind::lam:
      case ExprKind::pi:
      case ExprKind::let:
        return names_ == BinderNames::exact ? all(term.name(), term.binder_info()) : "";
      case ExprKind::nat:
        return all(nat_value(term).get_str());
      case ExprKind::string:
        return all(term.text());
      case ExprKind::proj:
        return all(term.name(), term.index());
      default:
        return "";
    }
  }

  std::string show(const Signature& it) const { return (*this)(it.name, it.level_params, it.type); }
  std::string show(const Definition& it) const {
    return (*this)(it.kind, it.signature, it.value, it.hints.kind, it.hints.height, it.safety,
                   it.all.value_or(std::vector{it.signature.name}));
  }
  std::string show(const QuotRecord& it) const { return (*this)(it.kind, it.signature); }
  std::string show(const InductiveType& it) const {
    const Features& flags = it.features;
    return (*this)(it.signature, it.num_params, it.constructors, it.is_unsafe, it.all,
                   it.num_indices, it.num_nested, it.is_recursive, it.is_reflexive,
                   flags.impredicative, flags.k, flags.projections, flags.eta, flags.large_elim);
  }
  std::string show(const Constructor& it) const {
    return (*this)(it.signature, it.is_unsafe, it.owner, it.index, it.num_params, it.num_fields);
  }
  std::string show(const RecursorRule& it) const {
    return (*this)(it.constructor, it.num_fields, it.rhs);
  }
  std::string show(const Recursor& it) const {
    return (*this)(it.signature, it.all, it.num_params, it.num_indices, it.num_motives,
                   it.num_minors, it.rules, it.k, it.is_unsafe);
  }
  std::string show(const InductiveBlock& it) const {
    return (*this)(it.types, it.constructors, it.recursors);
  }
  std::string show(const Declaration& declaration) const {
    return std::visit([&](const auto& one) { return show(one); }, declaration) + "\n";
  }

  BinderNames names_;
};

template <class Item>
std::string describe(const Item& item, BinderNames names = BinderNames::exact) {
  return Describer(names)(item);
}

}  // namespace leantwin::io::twin_test
