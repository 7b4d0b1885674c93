#include "kernel/io/lean/term_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::lean {
namespace {

// In columns.
constexpr std::size_t kWidestRepeated = 60;
constexpr std::size_t kWidestInline = 900;

constexpr std::size_t kMostArguments = 32;

// The kernel does not read it, so only its first word is kept.
Code binder_code(Name name) {
  while (!name.is_anonymous() && !name.prefix().is_anonymous()) name = name.prefix();
  return name_code(name);
}

bool is_flat(Expr term) {
  std::size_t arguments = 0;
  for (; term.is(ExprKind::app); term = term.fn()) {
    const Expr arg = term.arg();
    const bool is_leaf =
        arg.is(ExprKind::constant) || arg.is(ExprKind::bvar) || arg.is(ExprKind::sort);
    if (!is_leaf || ++arguments > kMostArguments) return false;
  }
  return term.is(ExprKind::constant);
}

Code info_code(BinderInfo info) {
  constexpr std::array kSpellings{".default", ".implicit", ".strictImplicit", ".instImplicit"};
  return Code(kSpellings.at(static_cast<std::size_t>(info)));
}

Code data_code(Name label) {
  if (label.is_anonymous()) return Code("{}");
  return Code::call("KVMap.setBool", {Code("{}"), name_code(label), Code("true")});
}

}  // namespace

void TermWriter::count(Expr root) {
  for (std::vector<Expr> work{interner_.whole(root)}; !work.empty();) {
    const Expr term = work.back();
    work.pop_back();
    if (terms_[term].uses++ > 0) continue;
    for_each_child(term, [&](Expr child, std::uint32_t) { work.push_back(child); });
  }
}

Code TermWriter::define(std::string& label, std::string_view type, const Code& value) {
  label = fmt::format("{}{}", type == "Expr" ? 'e' : 'l', ++labels_);
  out_ += fmt::format("def {} : {} :=\n  {}\n\n", label, type, value.text(2));
  return Code(label);
}

Code TermWriter::shared(Expr term) {
  Usage& usage = terms_.at(term);
  if (!usage.label.empty()) return Code(usage.label);
  Code value = deep([&] { return spelled(term); });
  if (value.width() <= (usage.uses > 1 ? kWidestRepeated : kWidestInline)) return value;
  return define(usage.label, "Expr", value);
}

// A spine ends where it is shared, unless that is just a constant applied to leaves.
Code TermWriter::application(Expr term) {
  std::vector<Expr> spine;
  do {
    spine.push_back(term.arg());
    term = term.fn();
  } while (term.is(ExprKind::app) && spine.size() < kMostArguments &&
           (terms_.at(term).uses == 1 || is_flat(term)));
  Code head = shared(term);
  std::vector<Code> arguments;
  std::for_each(spine.rbegin(), spine.rend(), [&](Expr arg) { arguments.push_back(shared(arg)); });
  if (arguments.size() == 1) return Code::call(".app", {std::move(head), std::move(arguments[0])});
  return Code::call("mkAppN", {std::move(head), Code::list("#[", std::move(arguments))});
}

Code TermWriter::spelled(Expr term) {
  switch (term.kind()) {
    case ExprKind::bvar:
      return Code::call(".bvar", {Code(std::to_string(term.index()))});
    case ExprKind::fvar:
      return Code::call(".fvar", {Code::call(".mk", {name_code(term.name())})});
    case ExprKind::mvar:
      return Code::call(".mvar", {Code::call(".mk", {name_code(term.name())})});
    case ExprKind::sort:
      return Code::call(".sort", {shared(term.level())});
    case ExprKind::constant: {
      std::vector<Code> levels;
      for (const Level level : term.levels()) levels.push_back(shared(level));
      return Code::call(".const", {name_code(term.name()), Code::list("[", std::move(levels))});
    }
    case ExprKind::app:
      return application(term);
    case ExprKind::lam:
    case ExprKind::pi:
      return Code::call(term.is(ExprKind::lam) ? "mkLambda" : "mkForall",
                        {binder_code(term.name()), info_code(term.binder_info()),
                         shared(term.domain()), shared(term.body())});
    case ExprKind::let:
      return Code::call(".letE",
                        {binder_code(term.name()), shared(term.domain()), shared(term.let_value()),
                         shared(term.body()), Code(term.let_nondep() ? "true" : "false")});
    case ExprKind::nat:
      return Code::call("mkRawNatLit", {numeral_code(term)});
    case ExprKind::string:
      return Code::call("mkStrLit", {string_code(term.text())});
    case ExprKind::mdata:
      return Code::call(".mdata", {data_code(term.name()), shared(term.subject())});
    case ExprKind::proj:
      break;
  }
  return Code::call(".proj", {name_code(term.name()), Code(std::to_string(term.index())),
                              shared(term.subject())});
}

Code TermWriter::shared(Level level) {
  std::string& label = levels_[level];
  if (!label.empty()) return Code(label);
  Code value = deep([&] { return spelled(level); });
  return value.width() <= 2 * kWidestRepeated ? value : define(label, "Level", value);
}

Code TermWriter::spelled(Level level) {
  switch (level.kind()) {
    case LevelKind::zero:
      return Code("0");
    case LevelKind::succ:
      return level.pred() == Level() ? Code("1") : Code::call(".succ", {shared(level.pred())});
    case LevelKind::param:
      return Code::call(".param", {name_code(level.name())});
    case LevelKind::mvar:
      return Code::call(".mvar", {Code::call(".mk", {name_code(level.name())})});
    default:
      return Code::call(level.kind() == LevelKind::max ? ".max" : ".imax",
                        {shared(level.lhs()), shared(level.rhs())});
  }
}

}  // namespace leantwin::io::lean
