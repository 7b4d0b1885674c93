#include "fuzz/audit/wording/statement.h"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "kernel/term/print.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

// Precedences, as in Lean.
enum Precedence : unsigned { kAnywhere = 0, kArrow = 25, kApplication = 1023, kArgument = 1024 };

struct Notation {
  std::string_view constant;
  std::string_view symbol;
  unsigned precedence;
  std::optional<unsigned> left;  // nothing for a prefix
  unsigned right;
};

constexpr auto kNotations = std::to_array<Notation>({
    {"Iff", " ↔ ", 20, 21, 21},        {"Or", " ∨ ", 30, 31, 30},
    {"And", " ∧ ", 35, 36, 35},        {"Prod", " × ", 35, 36, 35},
    {"Not", "¬", 40, {}, 51},          {"Eq", " = ", 50, 51, 51},
    {"Ne", " ≠ ", 50, 51, 51},         {"LT.lt", " < ", 50, 51, 51},
    {"LE.le", " ≤ ", 50, 51, 51},      {"GT.gt", " > ", 50, 51, 51},
    {"GE.ge", " ≥ ", 50, 51, 51},      {"Dvd.dvd", " ∣ ", 50, 51, 51},
    {"BEq.beq", " == ", 50, 51, 51},   {"HAppend.hAppend", " ++ ", 65, 65, 66},
    {"HAdd.hAdd", " + ", 65, 65, 66},  {"HSub.hSub", " - ", 65, 65, 66},
    {"List.cons", " :: ", 67, 68, 67}, {"HMul.hMul", " * ", 70, 70, 71},
    {"HDiv.hDiv", " / ", 70, 70, 71},  {"HMod.hMod", " % ", 70, 70, 71},
    {"Neg.neg", "-", 75, {}, 76},      {"HPow.hPow", " ^ ", 80, 81, 80},
});

Expr without_metadata(Expr term) {
  while (term.is(ExprKind::mdata)) term = term.subject();
  return term;
}

// Whether a later explicit argument, of the `supplied` ones, tells what the first one is.
bool is_inferable(Expr telescope, std::size_t supplied) {
  const Expr head = head_of(telescope.domain());
  if (head.is(ExprKind::constant) && head.name().is("outParam")) return true;
  Expr rest = telescope.body();
  for (std::uint32_t index = 0; index + 1 < supplied && rest.is(ExprKind::pi); ++index) {
    if (rest.binder_info() == BinderInfo::plain && has_loose_index(rest.domain(), index)) {
      return true;
    }
    rest = rest.body();
  }
  return false;
}

class StatementPrinter {
 public:
  explicit StatementPrinter(const std::function<ConstantFacts(Name)>& facts) : facts_(facts) {}

  std::string print(Expr term, unsigned place) {
    if (!take_step()) return "⋯";
    term = without_metadata(term);
    switch (term.kind()) {
      case ExprKind::bvar:
        return term.index() < bound_.size() ? bound_[bound_.size() - 1 - term.index()]
                                            : to_string(term);
      case ExprKind::app:
        return application(spine_of(term), place);
      case ExprKind::proj:
        return print(term.subject(), kArgument) + "." + std::to_string(term.index() + 1ULL);
      case ExprKind::pi:
        return is_arrow(term) ? within(place, kArrow, arrow(term))
                              : within(place, kAnywhere, binders("∀", term, ","));
      case ExprKind::lam:
        return within(place, kAnywhere, binders("fun", term, " =>"));
      case ExprKind::let:
        return within(place, kAnywhere, let(term));
      default:
        const std::string text = to_string(term);
        const bool has_level = term.is(ExprKind::sort) && text.find(' ') != std::string::npos;
        return within(place, has_level ? kApplication : kArgument, text);
    }
  }

 private:
  // It bounds the time, the length and the depth.
  bool take_step() {
    constexpr unsigned kMostSteps = 2000;
    return ++steps_ <= kMostSteps;
  }

  static std::string within(unsigned place, unsigned precedence, const std::string& text) {
    return precedence >= place ? text : "(" + text + ")";
  }

  static bool is_arrow(Expr term) {
    return term.is(ExprKind::pi) && !has_loose_index(term.body(), 0);
  }

  std::string bind(Name name) {
    std::string text = name.is_anonymous() ? "x" : to_string(name);
    text.resize(std::min(text.size(), text.find("._@")));
    while (std::ranges::find(bound_, text) != bound_.end()) text += '\'';
    return bound_.emplace_back(text);
  }

  std::string body_of(Expr binder, unsigned place, std::size_t outer) {
    std::string body = print(binder.body(), place);
    bound_.resize(outer);
    return body;
  }

  std::string arrow(Expr term) {
    const std::string domain = print(term.domain(), kArrow + 1);
    bound_.emplace_back();
    const bool is_binding = term.body().is(ExprKind::pi);
    return domain + " → " + body_of(term, is_binding ? kAnywhere : kArrow, bound_.size() - 1);
  }

  std::string let(Expr term) {
    std::string text = " : " + print(term.domain(), kAnywhere);
    text += " := " + print(term.let_value(), kAnywhere) + "; ";
    text = "let " + bind(term.name()) + text;
    return text + body_of(term, kAnywhere, bound_.size() - 1);
  }

  // Neighbours of one type share their parentheses.
  std::string binders(std::string text, Expr term, std::string_view separator) {
    const std::size_t outer = bound_.size();
    std::string type;
    for (;; term = term.body()) {
      const std::string next = print(term.domain(), kAnywhere);
      text += type.empty() ? " (" : next == type ? " " : " : " + type + ") (";
      text += bind(term.name());
      type = next;
      if (term.body().kind() != term.kind() || is_arrow(term.body()) || !take_step()) break;
    }
    return text + " : " + type + ")" + std::string(separator) + " " +
           body_of(term, kAnywhere, outer);
  }

  bool is_leans_instance(Expr instance) {
    const Spine spine = spine_of(without_metadata(instance));
    if (spine.head.is(ExprKind::bvar)) return spine.args.empty();
    if (!spine.head.is(ExprKind::constant) || !spine.head.name().is_string() || !take_step()) {
      return false;
    }
    // A module does not say what is an instance, but the toolchain names its own in these ways.
    const std::string_view name = spine.head.name().text();
    auto [type, is_leans] = facts_(spine.head.name());
    if (!is_leans ||
        !(name.starts_with("inst") || name.starts_with("dec") || name.starts_with("to"))) {
      return false;
    }
    for (const Expr argument : spine.args) {
      if (!type.is(ExprKind::pi)) return false;
      if (type.binder_info() == BinderInfo::instance && !is_leans_instance(argument)) return false;
      type = type.body();
    }
    return true;
  }

  // Nothing if one of the others must be shown.
  std::optional<std::vector<Expr>> explicit_arguments(const Spine& spine, ConstantFacts head) {
    std::vector<Expr> shown;
    for (std::size_t i = 0; i < spine.args.size(); ++i) {
      const bool is_bound = head.type && head.type.is(ExprKind::pi);
      const BinderInfo info = is_bound ? head.type.binder_info() : BinderInfo::plain;
      if (info == BinderInfo::plain) {
        shown.push_back(spine.args[i]);
      } else if (!head.is_leans ||
                 !(info == BinderInfo::instance ? is_leans_instance(spine.args[i])
                                                : is_inferable(head.type, spine.args.size() - i))) {
        return std::nullopt;
      }
      if (is_bound) head.type = head.type.body();
    }
    return shown;
  }

  std::optional<std::string> numeral(const Spine& spine) {
    if (!spine.head.name().is("OfNat.ofNat") || spine.args.size() != 3 ||
        !spine.args[1].is(ExprKind::nat) || !is_leans_instance(spine.args[2])) {
      return std::nullopt;
    }
    const std::string type = print(spine.args[0], kAnywhere);
    const std::string digits = to_string(spine.args[1]);
    return type == "Nat" ? digits : "(" + digits + " : " + type + ")";
  }

  std::optional<std::string> notation(Name head, const std::vector<Expr>& operands,
                                      unsigned place) {
    if (head.is("Exists") && operands.size() == 1 && operands[0].is(ExprKind::lam)) {
      return within(place, kAnywhere, binders("∃", operands[0], ","));
    }
    for (const Notation& entry : kNotations) {
      if (!head.is(entry.constant) || operands.size() != (entry.left ? 2U : 1U)) continue;
      std::string text = entry.left ? print(operands.front(), *entry.left) : "";
      text += entry.symbol;
      return within(place, entry.precedence, text + print(operands.back(), entry.right));
    }
    return std::nullopt;
  }

  std::string application(const Spine& spine, unsigned place) {
    const ConstantFacts head =
        spine.head.is(ExprKind::constant) ? facts_(spine.head.name()) : ConstantFacts{};
    if (auto text = head.is_leans ? numeral(spine) : std::nullopt) return *text;
    const std::optional<std::vector<Expr>> shown = explicit_arguments(spine, head);
    if (head.is_leans && shown) {
      if (auto text = notation(spine.head.name(), *shown, place)) return *text;
    }
    std::string text = shown ? "" : "@";
    text += head.is_leans ? to_string(spine.head.name()) : print(spine.head, kArgument);
    for (const Expr argument : shown ? *shown : spine.args) {
      text += " " + print(argument, kArgument);
      if (text.ends_with("⋯")) break;
    }
    return within(place, kApplication, text);
  }

  const std::function<ConstantFacts(Name)>& facts_;
  std::vector<std::string> bound_;
  unsigned steps_ = 0;
};

}  // namespace

std::string readable_statement(Expr statement, const std::function<ConstantFacts(Name)>& facts) {
  return StatementPrinter(facts).print(statement, kAnywhere);
}

std::vector<Name> foreign_instances(Expr statement,
                                    const std::function<ConstantFacts(Name)>& facts) {
  std::vector<Name> found;
  for_each_node(std::vector{statement}, [&](Expr term) {
    if (!term.is(ExprKind::app)) return true;
    const Expr instance = head_of(without_metadata(term.arg()));
    if (!instance.is(ExprKind::constant) || std::ranges::count(found, instance.name()) > 0)
      return true;
    const ConstantFacts given = facts(instance.name());
    if (!given.type || given.is_leans) return true;
    const Spine spine = spine_of(term.fn());
    if (!spine.head.is(ExprKind::constant)) return true;
    auto [rest, is_leans] = facts(spine.head.name());
    for (std::size_t i = 0; is_leans && i < spine.args.size() && rest.is(ExprKind::pi); ++i) {
      rest = rest.body();
    }
    if (is_leans && rest.is(ExprKind::pi) && rest.binder_info() == BinderInfo::instance) {
      found.push_back(instance.name());
    }
    return true;
  });
  return found;
}

}  // namespace leantwin::fuzz
