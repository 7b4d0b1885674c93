// The fields and results of constructors. Each field is classified once, and the recursor is built
// from that answer, so that two passes cannot disagree (E01).
#include <algorithm>

#include "kernel/check/inductive/family.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

class VariantChecker {
 public:
  VariantChecker(Family& family, Variant& variant)
      : family_(family), scope_(family.scope), machine_(scope_.machine()), variant_(variant) {}

  void check(std::size_t owner) {
    const bool has_stand_ins = family_.members.size() > family_.block.types.size();
    if (has_stand_ins && family_.is_strict()) check_with_stand_ins();
    std::vector<Expr> opened;
    Expr type = variant_.type;
    for (Expr written = variant_.written; type.is(ExprKind::pi);
         type = type.body(), written = written.body()) {
      written = below_metadata(written);
      const Expr domain = instantiate(scope_.terms(), type.domain(), opened);
      opened.push_back(family_.declare(type, domain));
      variant_.fields.push_back(check_field(opened.back(), domain, written.domain()));
    }
    check_result(instantiate(scope_.terms(), type, opened), owner);
  }

 private:
  // A constructor may not look inside the container in which it nests the block.
  void check_with_stand_ins() {
    try {
      machine_.sort_of<Mode::check>(scope_.eval(variant_.type));
    } catch (Failure& failure) {
      if (outcome_of(failure.reason) != Outcome::reject) throw;
      failure.reason = Reason::invalid_occurrence;
      failure.message = "`" + to_string(variant_.name) + "` depends on what a nested type is";
      throw;
    }
  }

  Field check_field(Expr variable, Expr type, Expr written) {
    const Heap& heap = machine_.heap();
    const Value sort = machine_.sort_of<Mode::trust>(scope_.eval(type));
    const std::vector<InductiveType>& types = family_.block.types;
    const bool impredicative =
        level::is_always_zero(heap, family_.sort) &&
        std::none_of(types.begin(), types.end(), [](const InductiveType& member) {
          return member.features.impredicative == false;
        });
    if (!impredicative && !level::is_at_most(heap, sort, family_.sort)) {
      Evaluator& evaluator = machine_.evaluator();
      family_.require(false, Reason::field_universe, "a field of {} is too large for its type",
                      variant_.name,
                      {{"field type", type},
                       {"is in", evaluator.sort(sort)},
                       {"the limit", evaluator.sort(family_.sort)}});
    }
    Field field{variable, level::is_always_zero(heap, sort)};
    if (family_.occurs_in(type)) {
      family_.recursive_binders.push_back(written);
      field.recursion = check_positive(type);
    }
    return field;
  }

  // Lean does not ask positivity of an unsafe type.
  void require_positive(bool condition, Reason reason, std::string_view message, Expr at) const {
    family_.require(condition || family_.is_unsafe(), reason, message, variant_.name, {{"at", at}});
  }

  // An occurrence must have the block's levels as they are written, and reduction would simplify
  // `max u u` to `u`. So any others are first made plainly different.
  [[nodiscard]] Expr with_other_levels_raised(Expr type) const {
    TermStore& terms = scope_.terms();
    return replace(terms, type, [&](Expr part, std::uint32_t) {
      if (!part.is(ExprKind::constant) || part.levels() == family_.levels ||
          !family_.member_at(part))
        return Expr();
      std::vector<Level> raised;
      for (const Level level : part.levels()) raised.push_back(terms.succ(level));
      return terms.constant(part.name(), terms.levels(raised));
    });
  }

  std::optional<Recursion> check_positive(Expr given) {
    std::vector<Expr> binders;
    Expr type = scope_.whnf(with_other_levels_raised(given));
    for (; type.is(ExprKind::pi); type = scope_.whnf(type)) {
      std::vector<Expr> opened;
      for (; type.is(ExprKind::pi); type = type.body()) {
        const Expr domain = instantiate(scope_.terms(), type.domain(), opened);
        require_positive(!family_.occurs_in(domain), Reason::non_positive,
                         "the block occurs to the left of an arrow in a field of {}", domain);
        opened.push_back(family_.declare(type, domain));
      }
      type = instantiate(scope_.terms(), type, opened);
      binders.insert(binders.end(), opened.begin(), opened.end());
    }
    if (!family_.occurs_in(type)) return std::nullopt;

    const Spine spine = spine_of(type);
    const std::optional<std::size_t> member = family_.member_at(spine.head);
    const bool valid = member && is_uniform(spine, *member);
    require_positive(valid, Reason::invalid_occurrence,
                     "the block occurs in a field of {} in a way that is not allowed", type);
    if (!member || (!valid && family_.is_unsafe())) return std::nullopt;
    return Recursion{std::move(binders), *member, indices_of(spine, *member)};
  }

  void check_result(Expr result, std::size_t owner) {
    const Spine spine = spine_of(result);
    const std::optional<std::size_t> member = family_.member_at(spine.head);
    const bool is_own =
        member && family_.members[*member].stand_in == family_.members[owner].stand_in;
    family_.require(is_own && is_uniform(spine, owner), Reason::constructor_result,
                    "{} must give its own type, at the block's levels and parameters, and with "
                    "indices that do not mention the block",
                    variant_.name, {{"result", result}});
    variant_.indices = indices_of(spine, owner);
  }

  [[nodiscard]] std::vector<Expr> indices_of(const Spine& spine, std::size_t member) const {
    const std::size_t count = std::min(spine.args.size(), family_.members[member].indices.size());
    return {spine.args.end() - static_cast<std::ptrdiff_t>(count), spine.args.end()};
  }

  // The member at the block's own levels and parameters (N09), then indices free of it (N07).
  [[nodiscard]] bool is_uniform(const Spine& spine, std::size_t member) const {
    const std::size_t num_params = spine.head.is(ExprKind::fvar) ? 0 : family_.params.size();
    if (spine.args.size() != num_params + family_.members[member].indices.size()) return false;
    if (spine.head.is(ExprKind::constant) && spine.head.levels() != family_.levels) return false;
    for (std::size_t i = 0; i < spine.args.size(); ++i) {
      if (i < num_params ? spine.args[i] != family_.params[i] : family_.occurs_in(spine.args[i])) {
        return false;
      }
    }
    return true;
  }

  Family& family_;
  Scope& scope_;
  Machine& machine_;
  Variant& variant_;
};

std::vector<bool> used_fields(Expr type) {
  std::vector<bool> is_used;
  for (; type.is(ExprKind::pi); type = type.body())
    is_used.push_back(has_loose_index(type.body(), 0));
  return is_used;
}

void declare_constructors(const Family& family, const Member& member) {
  InductiveInfo& info = family.environment.edit(member.inductive).inductive;
  info.first_constructor = family.environment.end();
  info.is_complete = true;
  for (const Variant& variant : member.variants) {
    family.add({.name = variant.name,
                .params = family.levels,
                .type = find_constructor(family.block, variant.name)->signature.type,
                .kind = ConstantKind::constructor,
                .constructor = {member.inductive, info.num_constructors++, info.num_params,
                                static_cast<std::uint32_t>(variant.fields.size()),
                                member.variants.size() == 1 ? used_fields(variant.type)
                                                            : std::vector<bool>()}});
  }
}

}  // namespace

void check_constructors(Family& family) {
  for (std::size_t i = 0; i < family.members.size(); ++i) {
    for (Variant& variant : family.members[i].variants) VariantChecker(family, variant).check(i);
  }
  for (const Member& member : std::span(family.members).first(family.block.types.size())) {
    declare_constructors(family, member);
  }
}

}  // namespace leantwin::kernel
