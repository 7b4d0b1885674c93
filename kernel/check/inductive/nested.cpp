// Nested occurrences, found by syntax and in Lean's order, since that numbers the recursors (D09).
#include <algorithm>

#include "kernel/check/inductive/family.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

// Containers of containers can multiply the members exponentially.
constexpr std::size_t kMaxMembers = 2000;

class Unnester {
 public:
  explicit Unnester(Family& family)
      : family_(family), environment_(family.environment), terms_(family.scope.terms()) {}

  Expr rewrite(Expr type) {
    return replace(terms_, type, [&](Expr part, std::uint32_t) { return stand_in_for(part); });
  }

 private:
  Expr stand_in_for(Expr term) {
    const Expr head = head_of(term);
    if (head == term || !head.is(ExprKind::constant) || family_.member_at(head)) return {};
    const ConstantId id = environment_.find(head.name());
    if (id == ConstantId::none || environment_[id].kind != ConstantKind::inductive) return {};
    const InductiveInfo& container = environment_[id].inductive;
    const std::vector<Expr> args = spine_of(term).args;
    if (args.size() < container.num_params) return {};
    const auto params = std::span(args).first(container.num_params);
    if (std::none_of(params.begin(), params.end(), [&](Expr p) { return family_.occurs_in(p); })) {
      return {};
    }
    const Expr applied = terms_.app(head, params);
    if (!applied.is_closed()) {
      fail(Reason::invalid_occurrence, "a nested occurrence in {} depends on a local variable",
           head.name(), {{"occurrence", applied}});
    }
    if (!find(applied)) {
      for (std::size_t i = 0; i < container.block_size; ++i) {
        add_member(container.first_in_block + i, head.levels(), params);
      }
    }
    return terms_.app(find(applied), std::span(args).subspan(params.size()));
  }

  [[nodiscard]] Expr find(Expr applied) const {
    for (const Member& member : std::span(family_.members).subspan(family_.block.types.size())) {
      if (alpha_equal(member.applied, applied)) return member.stand_in;
    }
    return {};
  }

  Expr type_after(const Constant& constant, Levels levels, std::span<const Expr> params) {
    std::vector<Name> names;
    for (const Level param : constant.params) names.push_back(param.name());
    Expr type =
        without_metadata(terms_, instantiate_levels(terms_, constant.type, names, levels.span()));
    while (!params.empty()) {
      type = family_.scope.whnf(type);
      std::size_t taken = 0;
      for (; taken < params.size() && type.is(ExprKind::pi); ++taken) type = type.body();
      if (taken == 0) fail(Reason::invalid_occurrence, "{} lacks a parameter", constant.name);
      type = instantiate(terms_, type, params.first(taken));
      params = params.subspan(taken);
    }
    return type;
  }

  void add_member(ConstantId id, Levels levels, std::span<const Expr> params) {
    if (family_.members.size() >= kMaxMembers) {
      fail(Reason::step_budget, "it has too many nested occurrences");
    }
    const Constant& container = environment_[id];
    const Expr type = type_after(container, levels, params);
    family_.require(!family_.occurs_in(type), Reason::invalid_occurrence,
                    "the block occurs in the index types of {}", container.name, {{"type", type}});
    Member member{id, terms_.app(terms_.constant(container.name, levels), params)};
    member.stand_in = family_.scope.declare_alias(container.name, type, member.applied);
    const Value sort = family_.open_indices(member, type, container.name);
    family_.require(level::is_equal(family_.scope.machine().heap(), sort, family_.sort),
                    Reason::bad_block, "the nested {} differs from the block in its sort",
                    container.name, {{"occurrence", member.applied}});
    for (std::size_t i = 0; i < container.inductive.num_constructors; ++i) {
      const Constant& constructor = environment_[container.inductive.first_constructor + i];
      member.variants.push_back({constructor.name,
                                 terms_.app(terms_.constant(constructor.name, levels), params),
                                 type_after(constructor, levels, params)});
    }
    family_.members.push_back(std::move(member));
  }

  Family& family_;
  const Environment& environment_;
  TermStore& terms_;
};

}  // namespace

void add_nested_members(Family& family) {
  Unnester unnester(family);
  // The list grows meanwhile.
  for (std::size_t i = 0; i < family.members.size(); ++i) {  // NOLINT(modernize-loop-convert)
    for (std::size_t j = 0; j < family.members[i].variants.size(); ++j) {
      const Expr type = unnester.rewrite(family.members[i].variants[j].type);
      family.members[i].variants[j].type = type;
    }
  }
}

}  // namespace leantwin::kernel
