// Nested occurrences, found by syntax and in Lean's order, since that numbers the recursors (D09).
#include <algorithm>

#include "kernel/check/inductive/choices.h"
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
      : family_(family),
        environment_(family.environment),
        terms_(family.scope.terms()),
        occurrences_(family) {}

  // For the type of a constructor of the member `owner`.
  Expr rewrite(Expr type, std::size_t owner) {
    return replace(terms_, type,
                   [&](Expr part, std::uint32_t) { return stand_in_for(part, owner); });
  }

 private:
  Expr stand_in_for(Expr term, std::size_t owner) {
    if (!term.is(ExprKind::app)) return {};
    const Spine spine = spine_below_metadata(term);
    const Expr head = spine.head;
    const std::span<const Expr> args = spine.args;
    if (!head.is(ExprKind::constant) || family_.member_at(head)) return {};
    const ConstantId id = environment_.find(head.name());
    if (id == ConstantId::none || environment_[id].kind != ConstantKind::inductive) return {};
    const InductiveInfo& container = environment_[id].inductive;
    if (args.size() < container.num_params) return {};
    const std::vector<Expr> params =
        as_in_owner(args.first(container.num_params), container, owner);
    if (std::none_of(params.begin(), params.end(), [&](Expr p) { return family_.occurs_in(p); })) {
      return {};
    }
    const Expr applied = terms_.app(head, params);
    if (!applied.is_closed()) {
      fail(Reason::invalid_occurrence, "a nested occurrence in {} depends on a local variable",
           head.name(), {{"occurrence", applied}});
    }
    const Expr key = key_of(id, head.levels(), params);
    if (!find(key) || wants_copy(container, head.levels(), params, owner)) {
      for (std::size_t i = 0; i < container.block_size; ++i) {
        add_member(container.first_in_block + i, head.levels(), params);
      }
    }
    return terms_.app(find(key), args.subspan(params.size()));
  }

  // A container's own recursion may have metadata on its parameters, which must not pile up.
  [[nodiscard]] std::vector<Expr> as_in_owner(std::span<const Expr> params,
                                              const InductiveInfo& container,
                                              std::size_t owner) const {
    const Member& member = family_.members[owner];
    std::vector<Expr> own = spine_of(member.applied).args;
    const bool is_recursion =
        family_.constant(member).inductive.first_in_block == container.first_in_block &&
        std::ranges::equal(params, own, alpha_equal);
    if (!is_recursion) own.assign(params.begin(), params.end());
    return own;
  }

  Expr applied_to(ConstantId id, Levels levels, std::span<const Expr> params) {
    return terms_.app(terms_.constant(environment_[id].name, levels), params);
  }
  Expr key_of(ConstantId id, Levels levels, std::span<const Expr> params) {
    return occurrences_.key_of(applied_to(id, levels, params));
  }

  // The stand-in for an occurrence, or null.
  [[nodiscard]] Expr find(Expr key) const {
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      if (occurrences_.match(keys_[i], key))
        return family_.members[family_.block.types.size() + i].stand_in;
    }
    return {};
  }

  // Any occurrence may have been spelled unlike those before it, but for a container's own
  // recursion.
  bool wants_copy(const InductiveInfo& container, Levels levels, std::span<const Expr> params,
                  std::size_t owner) {
    const Member& member = family_.members[owner];
    const bool is_recursion =
        family_.constant(member).inductive.first_in_block == container.first_in_block &&
        find(key_of(member.inductive, levels, params)) == member.stand_in;
    return !is_recursion &&
           occurrences_.is_stated_at(family_.members.size(),
                                     key_of(container.first_in_block, levels, params));
  }

  Expr type_after(const Constant& constant, Levels levels, std::span<const Expr> params) {
    Expr type = instantiate_as_lean(family_, constant, levels);
    while (!params.empty()) {
      type = family_.scope.whnf(below_metadata(type));
      std::size_t taken = 0;
      for (; taken < params.size() && type.is(ExprKind::pi); ++taken)
        type = below_metadata(type.body());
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
    const Expr type = without_metadata(terms_, type_after(container, levels, params));
    family_.require(!family_.occurs_in(type), Reason::invalid_occurrence,
                    "the block occurs in the index types of {}", container.name, {{"type", type}});
    Member member{id, applied_to(id, levels, params)};
    const Expr key = occurrences_.key_of(member.applied);
    member.stand_in = find(key);
    if (!member.stand_in)
      member.stand_in = family_.scope.declare_alias(container.name, type, member.applied);
    const Value sort = family_.open_indices(member, type, container.name);
    family_.require(level::is_equal(family_.scope.machine().heap(), sort, family_.sort),
                    Reason::bad_block, "the nested {} differs from the block in its sort",
                    container.name, {{"occurrence", member.applied}});
    for (std::size_t i = 0; i < container.inductive.num_constructors; ++i) {
      const ConstantId constructor = container.inductive.first_constructor + i;
      member.variants.push_back({environment_[constructor].name,
                                 applied_to(constructor, levels, params),
                                 type_after(environment_[constructor], levels, params)});
    }
    family_.members.push_back(std::move(member));
    keys_.push_back(key);
  }

  Family& family_;
  const Environment& environment_;
  TermStore& terms_;
  Occurrences occurrences_;
  std::vector<Expr> keys_;  // of the nested members
};

}  // namespace

void add_nested_members(Family& family) {
  Unnester unnester(family);
  // The list grows meanwhile.
  for (std::size_t i = 0; i < family.members.size(); ++i) {  // NOLINT(modernize-loop-convert)
    for (std::size_t j = 0; j < family.members[i].variants.size(); ++j) {
      const Expr type = unnester.rewrite(family.members[i].variants[j].written, i);
      family.members[i].variants[j].type = without_metadata(family.scope.terms(), type);
    }
  }
}

}  // namespace leantwin::kernel
