#include "fuzz/generators/twists/spots.h"

#include <algorithm>

#include "fuzz/generators/model/recursors.h"
#include "fuzz/support/records.h"
#include "kernel/term/stack.h"

namespace leantwin::fuzz::gen {
namespace {

// Shared terms are walked as trees.
constexpr std::size_t kMostSpots = 4000;
constexpr int kTriesAtSpot = 6;

enum class Spot : std::uint8_t {
  fixed,  // a block is valid only if this is written just so
  sort,   // that a type ends in
  type,   // any other whole type or codomain
  domain,
  occurrence,  // the type of a recursive field
  value,
  function,
  parameter,
  index,
  major,
  argument,
  subject,
};

// Walks a declaration twice: to list its spots, and to change the one that was chosen.
class SpotWalk {
 public:
  SpotWalk(Draft& draft, Declaration& declaration, const SpotChange& change)
      : draft_(draft), terms_(draft.terms), declaration_(declaration), change_(change) {
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr || draft.entropy.one_in(8)) return;
    for (const InductiveType& type : block->types) members_.push_back(type.signature.name);
    if (!members_.empty()) num_params_ = block->types.front().num_params;
  }

  bool run() {
    walk_declaration();
    const std::vector<Spot> spots = spots_;
    std::vector<Spot> kinds = spots;
    std::erase(kinds, Spot::fixed);
    std::ranges::sort(kinds);
    kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
    for (int tries = 0; tries < kTriesAtSpot && !kinds.empty() && !changed_; ++tries) {
      const Spot kind = draft_.entropy.pick(kinds);
      const Spot& chosen =
          draft_.entropy.weighted(spots, [&](Spot spot) { return spot == kind ? 1U : 0U; });
      chosen_ = static_cast<std::size_t>(&chosen - spots.data());
      walk_declaration();
    }
    return changed_;
  }

 private:
  void walk_declaration() {
    spots_.clear();
    if (auto* block = std::get_if<InductiveBlock>(&declaration_)) {
      is_header_ = true;
      for (InductiveType& type : block->types) walk_signature(type.signature, Spot::type);
      is_header_ = false;
      for (Constructor& each : block->constructors) {
        walk_signature(each.signature, members_.empty() ? Spot::type : Spot::fixed);
      }
      return;
    }
    walk_signature(*signatures_of(declaration_).front(), Spot::type);
    auto* definition = std::get_if<Definition>(&declaration_);
    if (definition != nullptr && definition->value) {
      definition->value = walk(definition->value, Spot::value);
    }
  }

  void walk_signature(Signature& signature, Spot spot) {
    level_params_ = &signature.level_params;
    signature.type = walk(signature.type, spot);
  }

  Expr walk(Expr term, Spot spot) {
    if (changed_) return term;
    if (spots_.size() == kMostSpots) throw Abandon{};
    const bool binds_parameter = spot == Spot::type && is_header_ && binders_.size() < num_params_;
    spots_.push_back(binds_parameter                                 ? Spot::fixed
                     : spot == Spot::type && term.is(ExprKind::sort) ? Spot::sort
                                                                     : spot);
    if (chosen_ == spots_.size() - 1) return changed(term);
    return deep([&] { return walk_below(term, spot); });
  }

  Expr walk_below(Expr term, Spot spot) {
    if (term.is(ExprKind::app)) return walk_spine(term);
    if (term.is(ExprKind::proj) || term.is(ExprKind::mdata)) {
      return with_children(terms_, term, std::array{walk(term.subject(), Spot::subject)});
    }
    const bool is_in_constructor = spot == Spot::fixed && term.is(ExprKind::pi);
    Spot outside = is_in_constructor ? constructor_spot(term.domain()) : Spot::domain;
    return map_children(terms_, term, [&](Expr child, std::uint32_t binders) {
      if (binders == 0) return walk(child, std::exchange(outside, Spot::value));
      const Spot codomain = spot == Spot::fixed ? spot : Spot::type;
      binders_.push_back(term);
      child = walk(child, term.is(ExprKind::pi) ? codomain : Spot::value);
      binders_.pop_back();
      return child;
    });
  }

  // For the type of the next binder of a constructor.
  [[nodiscard]] Spot constructor_spot(Expr domain) const {
    if (binders_.size() < num_params_) return Spot::parameter;
    return mentions_constant(domain, members_) ? Spot::occurrence : Spot::domain;
  }

  Expr walk_spine(Expr term) {
    const Spine before = spine_of(term);
    const bool is_member =
        before.head.is(ExprKind::constant) && std::ranges::count(members_, before.head.name()) > 0;
    Spine after{walk(before.head, is_member ? Spot::fixed : Spot::function), before.args};
    for (std::size_t i = 0; i < after.args.size(); ++i) {
      const bool is_fixed = is_member && i < num_params_;
      after.args[i] = walk(after.args[i], is_fixed ? Spot::fixed : argument_spot(before.head, i));
    }
    return after.head == before.head && after.args == before.args
               ? term
               : terms_.app(after.head, after.args);
  }

  [[nodiscard]] Spot argument_spot(Expr function, std::size_t position) const {
    const Constant* head = draft_.model.head_constant(function);
    if (head == nullptr) return Spot::argument;
    if (head->role == Role::type) {
      return position < head->family->num_params ? Spot::parameter : Spot::index;
    }
    return position == major_position(*head) ? Spot::major : Spot::argument;
  }

  Expr changed(Expr term) {
    Model& model = draft_.model;
    Exprs locals;
    for (const Expr binder : binders_) {
      const bool has_value = binder.is(ExprKind::let) && !binder.let_nondep();
      const Expr value = has_value ? instantiate(terms_, binder.let_value(), locals) : Expr();
      locals.push_back(model.local(instantiate(terms_, binder.domain(), locals), value));
    }
    const Sealed sealed(draft_, locals);
    const Elsewhere elsewhere(draft_, *level_params_);
    const Expr site = instantiate(terms_, term, locals);
    const Expr other = change_({site, model.infer(site)});
    changed_ = other && other != site;
    return changed_ ? abstract(terms_, other, locals) : term;
  }

  Draft& draft_;
  TermStore& terms_;
  Declaration& declaration_;
  const SpotChange& change_;
  std::vector<Name> members_;  // the types whose occurrences are kept intact
  std::size_t num_params_ = 0;
  bool is_header_ = false;
  const std::vector<Name>* level_params_ = nullptr;
  Exprs binders_;
  std::vector<Spot> spots_;
  std::optional<std::size_t> chosen_;
  bool changed_ = false;
};

}  // namespace

bool change_spot(Draft& draft, Declaration& declaration, const SpotChange& change) {
  return SpotWalk(draft, declaration, change).run();
}

bool change_some_spot(Draft& draft, const SpotChange& change, Records records) {
  std::vector<Declaration>& declarations = draft.result.declarations;
  const std::span<Declaration> candidates =
      std::span(declarations).subspan(draft.has_universal_axiom() ? 1 : 0);
  if (candidates.empty()) return false;
  const Declaration& chosen = draft.entropy.weighted(candidates, [&](const Declaration& each) {
    if (std::holds_alternative<InductiveBlock>(each)) return 24U;
    return &each == &candidates.back() ? 8U : 1U;
  });
  const auto place = declarations.begin() + (&chosen - declarations.data());
  std::vector<Declaration> rest(place, declarations.end());
  declarations.erase(place, declarations.end());
  const bool changed = change_spot(draft, rest.front(), change);
  auto* block = std::get_if<InductiveBlock>(&rest.front());
  if (changed && block != nullptr && records == Records::dropped) *block = bare(std::move(*block));
  std::ranges::move(rest, std::back_inserter(declarations));
  if (changed) draft.result.validity = Validity::unknown;
  return changed;
}

}  // namespace leantwin::fuzz::gen
