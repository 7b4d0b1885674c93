// The type of a value. Evaluation drops nothing, so checking a value checks its term; and since
// values are interned, a subterm is checked once however deep under binders it recurs.
#include <stdexcept>

#include "kernel/check/failure.h"
#include "kernel/check/machine.h"
#include "kernel/check/values/levels.h"

namespace leantwin::kernel {
namespace {

// The arguments of an application that has been checked. Another of the same function mostly shares
// its types and instances. Those fit again, unless their domains read an argument that differs.
class Precedent {
 public:
  explicit Precedent(Values args) : args_(args) {}

  // For each binder of the function's type, in order.
  bool covers(std::size_t position, Expr domain, Value argument) {
    const bool is_same = position < args_.size() && args_[position] == argument;
    const bool is_covered = is_same && (domain.loose_mask() & differing_) == 0;
    differing_ = differing_ << 1U | (is_same ? 0U : 1U);
    return is_covered;
  }

 private:
  Values args_;
  std::uint64_t differing_ = 0;  // by de Bruijn index
};

}  // namespace

template <Mode kMode>
[[gnu::noinline]] Value Machine::infer_and_remember(Value value) {
  const Value type = budget_.descend([&] { return infer_anew<kMode>(value); });
  Node& node = heap_[value];
  node.type = type;
  if (kMode == Mode::check) node.set(Node::kChecked);
  claim(Claim::Kind::infer, value, type);
  return type;
}

template <Mode kMode>
inline Value Machine::infer_anew(Value value) {
  const Node& node = heap_[value];
  switch (node.kind()) {
    case Kind::app:
      return infer_app<kMode>(value);
    case Kind::constant:
      return evaluator_.eval_closed(environment_[as::Constant(node).id()].type,
                                    as::Constant(node).substitution());
    case Kind::sort:
      return evaluator_.sort(level::add(heap_, as::Sort(node).level(), 1));
    case Kind::lam:
      return infer_lam<kMode>(value);
    case Kind::arrow:
    case Kind::pi:
    case Kind::pi_of:
      return infer_pi<kMode>(value);
    case Kind::let:
      return infer_let<kMode>(value);
    case Kind::proj:
      return infer_proj<kMode>(value);
    case Kind::nat:
      return nat_type();
    case Kind::string:
      return string_type(value);
    case Kind::local:
    case Kind::free:
    case Kind::let_var:
      // Its binder has checked this type.
      return as::Variable(node).type();
    default:
      throw std::logic_error("a part of a value is no term");
  }
}

template <Mode kMode>
Value Machine::sort_of(Value type) {
  const Value its_type = infer<kMode>(type);
  const Node& sort = heap_[whnf(its_type)];
  if (!sort.is(Kind::sort)) {
    fail(Reason::not_a_type, "a type is expected", {{"term", type}, {"has type", its_type}});
  }
  return as::Sort(sort).level();
}

// Conversion is not transitive, so a value's own type may not do where its variable's does.
Value Machine::at_stated_type(Value value, Value stated) {
  if (infer<Mode::trust>(value) == stated) return value;
  return heap_.intern<Kind::let_var>({value, stated}, 0);
}

inline void Machine::check_argument(Value app, Value argument, Value expected) {
  const Value actual = infer<Mode::check>(argument);
  if (actual == expected) return;
  const Constant* head = head_constant(argument);
  is_eager_ = head != nullptr && head->role == Role::eager;
  const bool fits = equal(expected, actual);
  is_eager_ = false;
  if (!fits) {
    fail(Reason::argument_mismatch, "an argument has the wrong type",
         {{"argument", argument}, {"has type", actual}, {"expected", expected}, {"in", app}});
  }
}

inline Value& Machine::latest_checked(Value app) {
  const Digest digest(Kind::app, as::App(heap_[app]).spine().first(2));
  return checked_apps_[digest.hash() % checked_apps_.size()];
}

template <Mode kMode>
Value Machine::infer_app(Value app) {
  const Values args = heap_.args(app);
  const Value head = heap_.head(app);
  Value& latest = latest_checked(app);
  Value type = infer<kMode>(head);
  for (std::size_t next = 0; next < args.size();) {
    const Node& pi = heap_[whnf(type)];
    if (pi.is(Kind::arrow)) {
      if constexpr (kMode == Mode::check) check_argument(app, args[next], as::Arrow(pi).domain());
      type = as::Arrow(pi).codomain();
      ++next;
      continue;
    }
    if (!pi.is_pi()) {
      fail(Reason::not_a_function, "something that is no function is applied",
           {{"term", evaluator_.apply(head, args.first(next))}, {"has type", type}});
    }

    // Walk the term's telescope over the spine, with no value for the types in between.
    const Node& closure = pi.is(Kind::pi) ? pi : heap_[as::PiOf(pi).function()];
    const ValueStack::Scope scope(stack_);
    Frame frame = evaluator_.enter(closure);
    Expr term = evaluator_.term_of(closure);
    const bool has_precedent = kMode == Mode::check && next == 0 && heap_.head(latest) == head &&
                               args.size() <= kMaskWidth;
    Precedent precedent(has_precedent ? heap_.args(latest) : Values());
    for (const ExprKind binder = term.kind(); next < args.size() && term.is(binder); ++next) {
      if (kMode == Mode::check && !precedent.covers(next, term.domain(), args[next])) {
        check_argument(app, args[next], evaluator_.eval(term.domain(), frame));
      }
      evaluator_.bind(frame,
                      binder == ExprKind::pi
                          ? args[next]
                          : at_stated_type(args[next], evaluator_.eval(term.domain(), frame)));
      term = term.body();
    }
    type = evaluator_.eval(term, frame);
    if (pi.is(Kind::pi_of)) type = infer<Mode::trust>(type);
  }
  if (kMode == Mode::check && options_.caches) latest = app;
  return type;
}

template <Mode kMode>
Value Machine::infer_lam(Value lam) {
  if constexpr (kMode == Mode::check) {
    sort_of<kMode>(domain(lam));
    const std::uint32_t depth = heap_[lam].depth();
    const Value codomain = infer<kMode>(instantiate(lam, fresh_local(lam, depth)));
    if (heap_[codomain].depth() <= depth) return evaluator_.arrow(domain(lam), codomain);
  }
  return heap_.intern<Kind::pi_of>({lam}, Evaluator::kInert);
}

template <Mode kMode>
Value Machine::infer_pi(Value pi) {
  const Node& node = heap_[pi];
  const Value from = sort_of<kMode>(domain(pi));
  const Value to =
      sort_of<kMode>(node.is(Kind::arrow) ? as::Arrow(node).codomain()
                                          : instantiate(pi, fresh_local(pi, node.depth())));
  return evaluator_.sort(level::imax(heap_, from, to));
}

template <Mode kMode>
Value Machine::infer_let(Value let) {
  const ValueStack::Scope scope(stack_);
  Frame frame = evaluator_.enter(heap_[let]);
  const Expr term = evaluator_.term_of(heap_[let]);
  const Value stated = evaluator_.eval(term.domain(), frame);
  if constexpr (kMode == Mode::check) sort_of<kMode>(stated);
  const Value value = evaluator_.eval(term.let_value(), frame);
  const Value actual = infer<kMode>(value);
  if (kMode == Mode::check && !equal(stated, actual)) {
    fail(Reason::let_mismatch, "the value of the let {} has the wrong type", term.name(),
         {{"value", value}, {"has type", actual}, {"expected", stated}});
  }
  evaluator_.bind(frame, at_stated_type(value, stated));
  return infer<kMode>(evaluator_.eval(term.body(), frame));
}

void Machine::check_field_is_proof(Value proj, Value field_type) {
  if (!level::is_always_zero(heap_, sort_of<Mode::trust>(field_type))) {
    fail(Reason::projection_from_prop, "a projection would take data out of a proof",
         {{"projection", proj}, {"field of type", field_type}});
  }
}

template <Mode kMode>
Value Machine::infer_proj(Value proj) {
  const ConstantId id = as::Projection(heap_[proj]).structure();
  const std::uint32_t field = as::Projection(heap_[proj]).field();
  const Value subject = as::Projection(heap_[proj]).subject();
  const Value type = whnf(infer<kMode>(subject));
  const Constant& structure = environment_[id];
  const InductiveInfo& info = structure.inductive;

  if (head_of_kind(type, ConstantKind::inductive) != &structure || !info.has_projections ||
      heap_.args(type).size() != std::size_t{info.num_params} + info.num_indices) {
    fail(Reason::bad_projection, "this is no projection of the structure {}", structure.name,
         {{"projection", proj}, {"subject has type", type}});
  }
  const Constant& constructor = environment_[info.first_constructor];
  if (field >= constructor.constructor.num_fields) {
    fail(Reason::bad_projection, "{} has no such field", structure.name, {{"projection", proj}});
  }

  // The level was found when the type was declared, so it cannot be stuck here (I02).
  const Value levels = head_substitution(type);
  const bool from_proof = kMode == Mode::check &&
                          level::is_always_zero(heap_, evaluator_.eval_level(info.sort, levels));
  const ValueStack::Scope scope(stack_);
  Frame frame{levels, stack_.top()};
  Expr rest = below_metadata(constructor.type);
  const auto bind = [&](Value value) {
    evaluator_.bind(frame, value);
    rest = below_metadata(rest.body());
  };
  for (const Value param : heap_.args(type).first(info.num_params)) bind(param);
  for (std::uint32_t earlier = 0; earlier < field; ++earlier) {
    const bool is_used = constructor.constructor.is_used[earlier];
    if (is_used && from_proof) check_field_is_proof(proj, evaluator_.eval(rest.domain(), frame));
    bind(is_used ? evaluator_.proj(id, earlier, subject) : Value::none);
  }
  const Value field_type = evaluator_.eval(rest.domain(), frame);
  if (from_proof) check_field_is_proof(proj, field_type);
  return field_type;
}

// An application is a proof exactly when its head is, since `imax u v` is zero exactly when `v` is.
// A sort that is stuck, or zero only at some levels, makes no proof.
bool Machine::is_proof(Value value) {
  const Value head = heap_.head(value);
  Node& node = heap_[head];
  if (!node.has(Node::kProof | Node::kNotProof)) {
    const Constant* constant = head_constant(head);
    bool proof = constant != nullptr && constant->kind == ConstantKind::theorem;
    if (!proof && !node.is_pi() && !node.is(Kind::sort)) {
      const Node& sort = heap_[whnf(infer<Mode::trust>(infer<Mode::trust>(head)))];
      proof = sort.is(Kind::sort) && level::is_always_zero(heap_, as::Sort(sort).level());
    }
    node.set(proof ? Node::kProof : Node::kNotProof);
  }
  return node.has(Node::kProof);
}

template Value Machine::infer_and_remember<Mode::trust>(Value);
template Value Machine::infer_and_remember<Mode::check>(Value);
template Value Machine::sort_of<Mode::trust>(Value);
template Value Machine::sort_of<Mode::check>(Value);

}  // namespace leantwin::kernel
