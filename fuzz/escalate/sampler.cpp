#include "fuzz/escalate/sampler.h"

#include "kernel/term/traverse.h"

namespace leantwin::fuzz::escalate {
namespace {

// The index of `type` that a field must be, if the constructor's result has that field there.
Expr forced_field(Expr pi, const Spine& type) {
  std::uint32_t field = 0;
  for (pi = pi.body(); pi.is(ExprKind::pi); pi = pi.body()) ++field;
  const Spine result = spine_of(pi);
  for (std::size_t i = 0; i < result.args.size() && i < type.args.size(); ++i) {
    if (result.args[i].is(ExprKind::bvar) && result.args[i].index() == field) return type.args[i];
  }
  return {};
}

void apply_to(TermStore& terms, Sampler::Instance& instance, Expr argument) {
  if (!instance.type.is(ExprKind::pi)) throw NoWay{};
  instance = {terms.app(instance.term, argument),
              instantiate(terms, instance.type.body(), {&argument, 1})};
}

Sampler::Instance at_levels(TermStore& terms, const Signature& signature,
                            std::span<const Level> levels) {
  if (levels.size() != signature.level_params.size()) throw NoWay{};
  return {terms.constant(signature.name, terms.levels(levels)),
          instantiate_levels(terms, signature.type, signature.level_params, levels)};
}

}  // namespace

Sampler::Sampler(Workbench& bench, std::size_t number)
    : bench_(bench),
      terms_(bench.terms()),
      entropy_(number),
      straying_(number == 0 ? 0 : 20 + 15 * (number % 3)) {}

Sampler::Instance Sampler::instance(const Signature& signature, std::size_t arguments) {
  std::vector<Level> levels;
  for (std::size_t i = 0; i < signature.level_params.size(); ++i) {
    levels.push_back(
        level_numeral(terms_, straying_ == 0 ? 0 : entropy_.pick({0U, 0U, 1U, 1U, 2U})));
  }
  Instance result = at_levels(terms_, signature, levels);
  for (; arguments > 0; --arguments) {
    result.type = bench_.whnf(result.type);
    if (!result.type.is(ExprKind::pi)) throw NoWay{};
    apply_to(terms_, result, inhabitant(result.type.domain()));
  }
  return result;
}

Expr Sampler::inhabitant(Expr type, unsigned depth) {
  if (fuel_ == 0 || depth == 0) throw NoWay{};
  --fuel_;
  type = bench_.whnf(type);
  if (const Expr variable = strays() ? assumption(type) : Expr()) return variable;
  const Expr built = or_none([&] {
    if (type.is(ExprKind::sort)) return some_type(type.level());
    if (type.is(ExprKind::pi)) return function(type, depth);
    const Spine spine = spine_of(type);
    if (spine.head.is(ExprKind::constant) && spine.head.name().is("Quot") &&
        spine.args.size() == 2) {
      const Expr mk = terms_.constant(terms_.name("Quot.mk"), spine.head.levels());
      return terms_.app(mk, {spine.args[0], spine.args[1], inhabitant(spine.args[0], depth - 1)});
    }
    const Instance value = constructed(type, strays() ? 1 + entropy_.below(2) : 0, depth);
    return bench_.equal(value.type, type) ? value.term : Expr();
  });
  if (built) return built;
  if (const Expr variable = assumption(type)) return variable;
  throw NoWay{};
}

Expr Sampler::assumption(Expr type) {
  std::vector<Expr> fitting;
  for (const LocalEntry& entry : bench_.variables()) {
    if (or_none([&] { return bench_.equal(entry.type, type); })) {
      fitting.push_back(terms_.fvar(entry.name));
    }
  }
  return fitting.empty() ? Expr() : entropy_.pick(fitting);
}

// The plainest has two values where it can, since most contradictions need them.
Expr Sampler::some_type(Level level) {
  const Logic& logic = bench_.logic();
  if (const std::optional<std::uint32_t> value = value_of(level)) {
    if (*value == 0) return logic.call(strays() ? "False" : "True");
    level = level_numeral(terms_, *value);
  }
  if (level.kind() != LevelKind::succ) return logic.call("PUnit", {level});
  if (strays() && strays()) {
    return entropy_.pick({terms_.sort(level.pred()), logic.call("PUnit", {level}),
                          logic.call("Absurd.Void", {level})});
  }
  return level.pred() == Level() ? logic.call("Bool") : logic.call("Absurd.Bit", {level.pred()});
}

Expr Sampler::function(Expr type, unsigned depth) {
  Locals locals(bench_);
  const Expr result = locals.open(type);
  const Expr domain = bench_.whnf(type.domain());
  const Family* family = bench_.family_of(domain);
  Expr body;
  if (family != nullptr && (family->constructors.empty() || strays())) {
    body = or_none([&] {
      return cases(domain, locals.all()[0], result, [&](std::size_t, std::span<const Expr>) {
        return inhabitant(result, depth - 1);
      });
    });
  }
  return locals.close(ExprKind::lam, body ? body : inhabitant(result, depth));
}

Sampler::Instance Sampler::constructed(Expr type, std::size_t first, unsigned depth) {
  const Family* family = bench_.family_of(type);
  const std::size_t count = family == nullptr ? 0 : family->constructors.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Constructor& constructor = family->constructors[(first + i) % count];
    const Instance value = or_none([&] { return constructed_by(constructor, type, depth); });
    if (value.term) return value;
  }
  throw NoWay{};
}

Sampler::Instance Sampler::constructed_by(const Constructor& constructor, Expr type,
                                          unsigned depth) {
  const Spine spine = spine_of(type);
  Instance value = at_levels(terms_, constructor.signature, spine.head.levels().span());
  const std::size_t params = constructor.num_params.value_or(0);
  if (spine.args.size() < params) throw NoWay{};
  for (std::size_t i = 0; i < params; ++i) apply_to(terms_, value, spine.args[i]);
  while (value.type.is(ExprKind::pi)) {
    const Expr forced = forced_field(value.type, spine);
    apply_to(terms_, value, forced ? forced : inhabitant(value.type.domain(), depth - 1));
  }
  return value;
}

// The other types of a mutual or nested block get `result → result` for their motive.
Expr Sampler::cases(Expr type, Expr major, Expr result, const Branch& branch) {
  const Family* family = bench_.family_of(type);
  if (family == nullptr || !family->recursor) throw NoWay{};
  const Recursor& recursor = *family->recursor;
  const Spine spine = spine_of(type);
  if (spine.args.size() != recursor.num_params + recursor.num_indices) throw NoWay{};

  std::vector<Level> levels{bench_.level_of(result)};
  levels.insert(levels.end(), spine.head.levels().begin(), spine.head.levels().end());
  const bool is_large = recursor.signature.level_params.size() == levels.size();
  Instance use = at_levels(terms_, recursor.signature, std::span(levels).subspan(is_large ? 0 : 1));
  if (!is_large && levels[0] != Level()) {
    if (free_ != family->signature.name) throw NoWay{};
    use.term = terms_.constant(recursor.signature.name, terms_.levels(levels));
  }
  const auto apply_to_function = [&](const std::function<Expr(std::span<const Expr>)>& body) {
    if (!use.type.is(ExprKind::pi)) throw NoWay{};
    Locals locals(bench_);
    for (Expr rest = use.type.domain(); rest.is(ExprKind::pi);) rest = locals.open(rest);
    apply_to(terms_, use, locals.close(ExprKind::lam, body(locals.all())));
  };

  const Name x = terms_.name("x");
  for (std::size_t i = 0; i < recursor.num_params; ++i) apply_to(terms_, use, spine.args[i]);
  for (std::size_t i = 0; i < recursor.num_motives; ++i) {
    apply_to_function(
        [&](auto) { return i == family->motive ? result : terms_.pi(x, result, result); });
  }
  for (std::size_t i = 0; i < recursor.num_minors; ++i) {
    apply_to_function([&](std::span<const Expr> variables) {
      const std::size_t own = i - family->first_minor;
      if (own >= family->constructors.size()) return terms_.lam(x, result, terms_.bvar(0));
      return branch(own, variables.first(family->constructors[own].num_fields.value_or(0)));
    });
  }
  return terms_.app(terms_.app(use.term, std::span(spine.args).subspan(recursor.num_params)),
                    major);
}

}  // namespace leantwin::fuzz::escalate
