// Derives a recorded judgment again by the thirteen rules of Figure 1 alone, under a substitution
// for its variables and levels. This is the paper's proof of each lemma, run as a program.
#pragma once

#include <functional>
#include <stdexcept>

#include "tests/spec/world.h"

namespace leantwin::spec {

class Replay {
 public:
  // What a variable stands for, typed in any context that extends the one it was made for.
  using Value = std::function<Judgment(Context)>;
  using Values = std::vector<Value>;  // outermost first

  explicit Replay(World& world, std::optional<VLevels> levels = {})
      : world_(world), terms_(world.terms), rules_(world.rules), levels_(levels) {}

  Value variable(std::uint32_t position) {
    return [this, position](Context at) { return rules_.bvar(at, size(at) - 1 - position); };
  }
  Values identity(Context context) {
    Values values;
    for (std::uint32_t i = 0; i < size(context); ++i) values.push_back(variable(i));
    return values;
  }
  Value value(const Judgment& judgment) {
    return [this, judgment](Context at) {
      return run(judgment.step(), identity(judgment.context()), at);
    };
  }
  Judgment again(const Judgment& judgment) { return value(judgment)(judgment.context()); }

  Judgment run(StepId id, Values values, Context at) {
    const Step step = skip_weakening(id, values);
    const Judgment& old = step.conclusion;
    const auto premise = [&](std::size_t i) { return run(step.premises[i], values, at); };
    const auto under = [&](std::size_t i, VExpr domain) {
      return run(step.premises[i], with(values, variable(size(at))), extended(at, domain));
    };
    switch (step.rule) {
      case Rule::bvar:
        return values[values.size() - 1 - terms_.index(old.lhs())](at);
      case Rule::symm:
        return rules_.symm(premise(0));
      case Rule::trans:
        return rules_.trans(premise(0), premise(1));
      case Rule::sort:
        return rules_.sort(at, put(terms_.level(old.lhs())), put(terms_.level(old.rhs())));
      case Rule::constant:
        return rules_.constant(at, terms_.symbol(old.lhs()), put(terms_.levels(old.lhs())),
                               put(terms_.levels(old.rhs())));
      case Rule::lam:
      case Rule::all: {
        const Judgment domain = premise(0);
        const Judgment body = under(1, domain.lhs());
        return step.rule == Rule::lam ? rules_.lam(domain, body) : rules_.all(domain, body);
      }
      case Rule::conv:
        return rules_.conv(premise(0), premise(1));
      case Rule::beta: {
        const Judgment argument = premise(1);
        return rules_.beta(under(0, argument.type()), argument);
      }
      case Rule::eta:
        return rules_.eta(premise(0));
      case Rule::proof_irrel:
        return rules_.proof_irrel(premise(0), premise(1), premise(2));
      case Rule::extra:
        return extra(old, at);
      case Rule::app:
      case Rule::apps:
        return applied(premise(0), arguments(step, values), 0);
      case Rule::betas:
        return betas(step.premises[0], values, arguments(step, values), at);
      case Rule::instance:
        return instance(step, values, at);
      default:
        throw std::logic_error("the search has used a rule that has no replay");
    }
  }

  static Values with(Values values, Value last) {
    values.push_back(std::move(last));
    return values;
  }

 private:
  [[nodiscard]] std::uint32_t size(Context context) const { return terms_.size(context.types()); }
  Context extended(Context context, VExpr type) { return world_.search.extend(context, type); }
  template <class Handle>
  Handle put(Handle handle) {
    return levels_ ? terms_.instantiate_levels(handle, *levels_) : handle;
  }

  Step skip_weakening(StepId id, Values& values) {
    Step step = rules_.trace().at(raw(id));
    while (step.rule == Rule::weaken) step = rules_.trace().at(raw(step.premises[0]));
    values.resize(size(step.conclusion.context()));
    return step;
  }

  Values arguments(const Step& step, const Values& values) {
    Values result;
    for (const StepId id : std::span(step.premises).subspan(1))
      result.emplace_back([this, id, values](Context at) { return run(id, values, at); });
    return result;
  }

  Judgment applied(Judgment function, const Values& args, std::size_t first) {
    for (std::size_t i = first; i < args.size(); ++i)
      function = rules_.app(function, args[i](function.context()));
    return function;
  }

  Judgment extra(const Judgment& old, Context at) {
    const VLevels levels = terms_.levels(head_of(terms_, peel(terms_, Kind::lam, old.lhs()).body));
    for (std::uint32_t id = 0;; ++id) {
      const VDefEq& equation = world_.env.equation(EquationId{id});
      if (equation.uvars == terms_.size(levels) &&
          terms_.instantiate_levels(equation.lhs, levels) == old.lhs())
        return rules_.extra(at, EquationId{id}, put(levels));
    }
  }

  // One t-beta for each argument, on the body that t-lam had as its premise.
  Judgment betas(StepId function, Values values, const Values& args, Context at) {
    std::optional<Judgment> whole;
    for (std::size_t i = 0; i < args.size(); ++i) {
      function = skip_weakening(function, values).premises.at(1);
      const Judgment argument = args[i](at);
      const Judgment body =
          run(function, with(values, variable(size(at))), extended(at, argument.type()));
      const Judgment step = applied(rules_.beta(body, argument), args, i + 1);
      whole = whole ? rules_.trans(*whole, step) : step;
      values.push_back(args[i]);
    }
    return whole.value();
  }

  // The closed equation is applied, and each side is reduced.
  Judgment instance(const Step& step, const Values& values, Context at) {
    const Values args = arguments(step, values);
    const Judgment equation = rules_.trace().at(raw(step.premises[0])).conclusion;
    const Telescope type = peel(terms_, Kind::forall, equation.type(), count(args));
    const Context inner = world_.search.extend(rules_.empty(), type.domains);
    const auto reduced = [&](VExpr side) {
      const VExpr body = peel(terms_, Kind::lam, side, count(args)).body;
      return betas(world_.search.abstract(world_.search.check(inner, body, type.body)).step(), {},
                   args, at);
    };
    const Judgment middle = applied(extra(equation, at), args, 0);
    return rules_.trans(rules_.symm(reduced(equation.lhs())),
                        rules_.trans(middle, reduced(equation.rhs())));
  }

  World& world_;
  Terms& terms_;
  Rules& rules_;
  std::optional<VLevels> levels_;
};

inline bool same_conclusion(const Judgment& left, const Judgment& right) {
  return left.context() == right.context() && left.lhs() == right.lhs() &&
         left.rhs() == right.rhs() && left.type() == right.type();
}

}  // namespace leantwin::spec
