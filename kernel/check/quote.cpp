#include "kernel/check/quote.h"

#include <cstring>
#include <stdexcept>
#include <utility>

#include "kernel/term/traverse.h"

namespace leantwin::kernel {

Quoter::Quoter(Machine& machine, std::span<const Name> level_params, Lets lets)
    : machine_(machine),
      heap_(machine.heap()),
      terms_(machine.environment().terms()),
      level_params_(level_params),
      lets_(lets) {}

Expr Quoter::term(Value value) {
  auto& memo = heap_[value].is(Kind::local) ? locals_ : quoted_;
  if (const auto known = memo.find(value); known != memo.end()) return known->second;
  const Expr result = deep([&] { return quote(value); });
  memo.emplace(value, result);
  return result;
}

Expr Quoter::quote(Value value) {
  const Node& node = heap_[value];
  const Environment& environment = machine_.environment();
  switch (node.kind()) {
    case Kind::app: {
      Expr result = term(as::App(node).head());
      for (const Value arg : heap_.args(value)) result = terms_.app(result, term(arg));
      return result;
    }
    case Kind::constant:
      return terms_.constant(environment[as::Constant(node).id()].name,
                             levels(as::Constant(node).substitution()));
    case Kind::local: {
      const TermStore::Position binder = as::Local(node).binder();
      const Name hint = binder == TermStore::Position::none ? Name() : terms_.at(binder).name();
      return variable(hint, as::Local(node).type(), Value::none);
    }
    case Kind::let_var: {
      const as::LetVariable let(node);
      return lets_ == Lets::expand ? term(let.value()) : variable({}, let.type(), let.value());
    }
    case Kind::sort:
      return terms_.sort(level(as::Sort(node).level()));
    case Kind::proj: {
      const as::Projection proj(node);
      return terms_.proj(environment[proj.structure()].name, proj.field(), term(proj.subject()));
    }
    case Kind::nat: {
      const as::Numeral numeral(node);
      std::vector<std::uint64_t> limbs(numeral.length() / 2 + 1);
      std::memcpy(limbs.data(), numeral.bytes().data(), numeral.bytes().size());
      return terms_.nat(limbs);
    }
    case Kind::arrow: {
      const Expr domain = term(as::Arrow(node).domain());
      return terms_.pi(terms_.name("a"), domain, term(as::Arrow(node).codomain()));
    }
    case Kind::pi_of:
      return type_of_function(value);
    case Kind::free:
    case Kind::string:
      return machine_.evaluator().term_of(node);
    case Kind::lam:
    case Kind::pi:
    case Kind::let:
      return closure(node);
    default:
      throw std::logic_error("a part of a value is no term");
  }
}

Expr Quoter::closure(const Node& node) {
  Evaluator& evaluator = machine_.evaluator();
  const Value substitution = as::Closure(node).substitution();
  std::vector<Name> params;
  for (const Level param : evaluator.params_of(substitution)) params.push_back(param.name());
  const Expr open =
      instantiate_levels(terms_, evaluator.term_of(node), params, levels(substitution).span());
  return replace(terms_, open, [&](Expr part, std::uint32_t binders) {
    if (part.loose_range() <= binders) return part;
    if (!part.is(ExprKind::bvar)) return Expr();
    return term(evaluator.captured(node, part.index() - binders));
  });
}

// A named let that mentions the opened local would not be abstracted with it, so none is named.
Expr Quoter::type_of_function(Value pi) {
  const Value local = machine_.fresh_local(pi, heap_[pi].depth());
  const Expr domain = term(machine_.domain(pi));
  const Expr fvar = term(local);
  std::unordered_map<Value, Expr> outer;
  const Lets lets = std::exchange(lets_, Lets::expand);
  if (lets == Lets::name) outer.swap(quoted_);
  const Expr body = term(machine_.instantiate(pi, local));
  if (lets == Lets::name) outer.swap(quoted_);
  lets_ = lets;
  const Expr lam = machine_.evaluator().term_of(heap_[as::PiOf(heap_[pi]).function()]);
  return terms_.pi(lam.name(), domain, abstract(terms_, body, std::array{fvar}), lam.binder_info());
}

// The number keeps apart variables whose binders have one name.
Expr Quoter::variable(Name hint, Value type, Value value) {
  while (!hint.is_anonymous() && !hint.prefix().is_anonymous()) hint = hint.prefix();
  if (!hint.is_string()) hint = terms_.name("x");
  LocalEntry entry{{}, term(type), value == Value::none ? Expr() : term(value)};
  const std::uint64_t earlier = uses_of_hint_[hint]++;
  entry.name = earlier == 0 ? hint : terms_.numbered(hint, earlier);
  entries_.push_back(entry);
  return terms_.fvar(entry.name);
}

Levels Quoter::levels(Value substitution) {
  std::vector<Level> items;
  for (const Value item : machine_.evaluator().levels_of(substitution))
    items.push_back(level(item));
  return terms_.levels(items);
}

Level Quoter::level(Value value) {
  const Node& node = heap_[value];
  if (node.is(Kind::level_zero)) return {};
  if (node.is(Kind::level_param)) {
    const std::uint32_t position = as::LevelParam(node).position();
    return terms_.param(position < level_params_.size() ? level_params_[position] : Name());
  }
  if (const auto known = levels_.find(value); known != levels_.end()) return known->second;
  return levels_[value] = deep([&] {
           if (node.is(Kind::level_offset)) {
             Level result = level(as::LevelOffset(node).base());
             for (std::uint32_t i = 0; i < as::LevelOffset(node).amount(); ++i)
               result = terms_.succ(result);
             return result;
           }
           const Level left = level(as::LevelPair(node).left());
           const Level right = level(as::LevelPair(node).right());
           return node.is(Kind::level_max) ? terms_.max(left, right) : terms_.imax(left, right);
         });
}

}  // namespace leantwin::kernel
