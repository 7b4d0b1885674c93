#include "translate/absurdity.h"

#include <algorithm>

#include "translate/expressions.h"
#include "translate/notation.h"

namespace leantwin::translate {
namespace {

class AbsurditySearch {
 public:
  using Why = std::optional<std::string>;
  static constexpr std::uint32_t kDeepest = 8;

  AbsurditySearch(const Workspace& workspace, std::span<const Name> level_params)
      : env_(workspace.theory.env()),
        terms_(env_.terms()),
        rules_(workspace.theory.rules()),
        search_(workspace.theory.search()),
        notation_(workspace, level_params) {}

  Why absurd(spec::Context context, spec::VExpr type, std::uint32_t depth) {
    if (depth-- == 0) return std::nullopt;
    type = search_.normal(context, type);
    if (terms_.is(type, spec::Kind::forall)) return absurd_somewhere(context, type, depth);
    const spec::Spine spine = spec::spine_of(terms_, type);
    const spec::Family* family = env_.family(terms_.symbol(spine.head));
    if (family == nullptr) return std::nullopt;
    if (family->constructors.empty()) return text(context, spine.head) + " has no constructor";
    Why why;
    for (const spec::Symbol constructor : family->constructors) {
      why = cannot_give(context, at_params(constructor, spine, *family), type, depth);
      if (!why) return why;
    }
    return family->constructors.size() == 1 ? why : "no constructor gives " + text(context, type);
  }

 private:
  static constexpr std::uint32_t kWitnessDepth = 3;
  static constexpr std::size_t kTermSize = 80;

  std::string text(spec::Context context, spec::VExpr term) {
    return notation_.term(context.types(), term, kTermSize);
  }

  spec::VExpr type_of(spec::Context context, spec::VExpr term) {
    return search_.infer(context, term).type();
  }

  spec::VExpr at_params(spec::Symbol constructor, const spec::Spine& type,
                        const spec::Family& family) {
    return spec::apply(terms_, terms_.constant(constructor, terms_.levels(type.head)),
                       std::span(type.args).first(family.num_params));
  }

  Why absurd_somewhere(spec::Context context, spec::VExpr product, std::uint32_t depth) {
    const spec::VExpr domain = terms_.domain(product);
    const spec::VExpr body = terms_.body(product);
    if (const std::optional<spec::VExpr> conclusion = spec::strengthen(terms_, body, 1)) {
      const Why why = absurd(context, *conclusion, depth);
      return why && holds(context, domain, depth) ? why : std::nullopt;
    }
    if (body == terms_.bvar(0) && terms_.is(search_.normal(context, domain), spec::Kind::sort))
      return "it would inhabit everything in " + text(context, domain);
    for (const spec::VExpr witness : witnesses(context, domain, kWitnessDepth))
      if (Why why = absurd(context, terms_.instantiate(body, {&witness, 1}), depth)) return why;
    return std::nullopt;
  }

  Why cannot_give(spec::Context context, spec::VExpr constructor, spec::VExpr type,
                  std::uint32_t depth) {
    const spec::Telescope fields =
        spec::peel(terms_, spec::Kind::forall, type_of(context, constructor));
    const spec::Context inner = search_.extend(context, fields.domains);
    const spec::VExpr wanted = terms_.lift(type, spec::count(fields.domains));
    if (Why why = differ_in_an_argument(inner, fields.body, wanted, depth)) return why;
    for (const spec::VExpr field : fields.domains) {
      if (Why why = absurd(context, field, depth)) return why;
      context = search_.extend(context, field);
    }
    return std::nullopt;
  }

  // Of two applications of one inductive type or constructor.
  Why differ_in_an_argument(spec::Context context, spec::VExpr left, spec::VExpr right,
                            std::uint32_t depth) {
    const spec::Budget::Frame frame(env_.budget());
    const std::vector<spec::VExpr> these = spec::spine_of(terms_, left).args;
    const std::vector<spec::VExpr> those = spec::spine_of(terms_, right).args;
    for (std::size_t i = 0; i < std::min(these.size(), those.size()); ++i)
      if (Why why = differ(context, these[i], those[i], depth)) return why;
    return std::nullopt;
  }

  // Constructors tell values apart only in a type that is never a proposition.
  Why differ(spec::Context context, spec::VExpr left, spec::VExpr right, std::uint32_t depth) {
    if (left == right) return std::nullopt;
    const spec::VExpr type = search_.normal(context, type_of(context, left));
    if (!search_.defeq(context, type, type_of(context, right))) return std::nullopt;
    if (terms_.is(type, spec::Kind::sort)) {
      for (const auto& [empty, other] : {std::pair{left, right}, {right, left}})
        if (Why why = absurd(context, empty, depth); why && holds(context, other, depth))
          return why;
      return std::nullopt;
    }
    const spec::Family* family = env_.family(terms_.symbol(spec::head_of(terms_, type)));
    const spec::VLevel level = terms_.level(search_.infer_sort(context, type).type());
    if (family == nullptr || !env_.order().never_zero(level)) return std::nullopt;

    const auto constructor_of = [&](spec::VExpr value) {
      const spec::Symbol name = terms_.symbol(spec::head_of(terms_, unfolded(context, value)));
      return std::ranges::count(family->constructors, name) > 0 ? name : spec::Symbol::none;
    };
    left = search_.normal(context, left);
    if (constructor_of(left) == spec::Symbol::none) return std::nullopt;
    right = search_.normal(context, right);
    if (constructor_of(right) == spec::Symbol::none || left == right) return std::nullopt;
    if (constructor_of(left) != constructor_of(right) ||
        (terms_.is_numeral(left) && terms_.is_numeral(right)))
      return text(context, left) + " and " + text(context, right) + " are different values";
    return differ_in_an_argument(context, unfolded(context, left), unfolded(context, right), depth);
  }

  spec::VExpr unfolded(spec::Context context, spec::VExpr value) {
    return terms_.is_numeral(value) ? rules_.unfold_numeral(context, value).rhs() : value;
  }

  bool holds(spec::Context context, spec::VExpr type, std::uint32_t depth) {
    type = search_.normal(context, type);
    return !witnesses(context, type, kWitnessDepth).empty() ||
           (terms_.is(type, spec::Kind::forall) && absurd(context, terms_.domain(type), depth));
  }

  // Some terms of a type. Under a binder, its variable may serve.
  std::vector<spec::VExpr> witnesses(spec::Context context, spec::VExpr type, std::uint32_t depth) {
    if (depth-- == 0) return {};
    type = search_.normal(context, type);
    std::vector<spec::VExpr> found;
    if (terms_.is(type, spec::Kind::forall)) {
      const spec::VExpr domain = terms_.domain(type);
      const spec::VExpr body = terms_.body(type);
      if (body == terms_.lift(domain, 1)) return {terms_.lam(domain, terms_.bvar(0))};
      for (const spec::VExpr value : witnesses(search_.extend(context, domain), body, depth))
        found.push_back(terms_.lam(domain, value));
      return found;
    }
    for (const spec::VExpr candidate : candidates(context, type, depth))
      if (search_.defeq(context, type_of(context, candidate), type)) found.push_back(candidate);
    return found;
  }

  std::vector<spec::VExpr> candidates(spec::Context context, spec::VExpr type,
                                      std::uint32_t depth) {
    if (terms_.is(type, spec::Kind::sort)) {
      const spec::VLevel level = terms_.level(type);
      if (terms_.kind(level) == spec::LevelKind::succ) return {terms_.sort(terms_.left(level))};
      const spec::VExpr prop = terms_.sort(terms_.zero());
      return {terms_.forall(prop, terms_.bvar(0)),
              terms_.forall(prop, terms_.forall(terms_.bvar(0), terms_.bvar(1)))};
    }
    const spec::Spine spine = spec::spine_of(terms_, type);
    const spec::Family* family = env_.family(terms_.symbol(spine.head));
    if (family == nullptr) return {};
    std::vector<spec::VExpr> values;
    for (const spec::Symbol constructor : family->constructors) {
      const spec::VExpr value = filled(context, at_params(constructor, spine, *family), depth);
      if (value != spec::VExpr::none) values.push_back(value);
    }
    return values;
  }

  // A constructor with a witness for each field, or none.
  spec::VExpr filled(spec::Context context, spec::VExpr value, std::uint32_t depth) {
    for (;;) {
      const spec::VExpr rest = type_of(context, value);
      if (!terms_.is(rest, spec::Kind::forall)) return value;
      const std::vector<spec::VExpr> fields = witnesses(context, terms_.domain(rest), depth);
      if (fields.empty()) return spec::VExpr::none;
      value = terms_.app(value, fields.front());
    }
  }

  spec::VEnv& env_;
  spec::Terms& terms_;
  spec::Rules& rules_;
  spec::Search& search_;
  Notation notation_;
};

}  // namespace

std::optional<std::string> find_absurdity(const Workspace& workspace, const Signature& statement) {
  const spec::VExpr type =
      Translator(workspace, statement.level_params).type("type", statement.type).first;
  return AbsurditySearch(workspace, statement.level_params)
      .absurd(workspace.theory.rules().empty(), type, AbsurditySearch::kDeepest);
}

}  // namespace leantwin::translate
