// A group of trusted names, each declared anew. The new declarations are built under fresh names,
// with the types of the usual ones as a guide, so that they mostly fit together.
#include <algorithm>
#include <unordered_set>

#include "fuzz/generators/hostile/hostile.h"
#include "fuzz/generators/hostile/names.h"
#include "fuzz/generators/hostile/redefinitions.h"
#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/literals.h"
#include "fuzz/generators/terms/terms.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz::gen {
namespace {

// Keeps the order, but lets each declaration wait for those that it names. What a literal or a
// quotient record needs without naming it may still come too late.
std::vector<Declaration> in_order_of_need(TermStore& terms, std::vector<Declaration> waiting) {
  std::vector<Declaration> ordered;
  while (!waiting.empty()) {
    auto next = std::ranges::find_if(waiting, [&](const Declaration& each) {
      std::vector<Name> undeclared;
      for (const Declaration& other : waiting) {
        if (&other != &each) {
          std::ranges::copy(declared_names(terms, other), std::back_inserter(undeclared));
        }
      }
      return std::ranges::none_of(stated_terms(each),
                                  [&](Expr term) { return mentions_constant(term, undeclared); });
    });
    if (next == waiting.end()) next = waiting.begin();
    ordered.push_back(std::move(*next));
    waiting.erase(next);
  }
  return ordered;
}

class World {
 public:
  explicit World(Draft& draft)
      : draft_(draft),
        model_(draft.model),
        terms_(draft.terms),
        entropy_(draft.entropy),
        sealed_(draft),
        monomorphic_(draft, {}),
        root_(draft.fresh_name("w")),
        changed_share_(entropy_.pick<std::size_t>({30, 60, 100, 100})),
        unfolds_types_(entropy_.percent(60)) {}

  void run() {
    const std::vector<Declaration> usual = some_group();
    const std::size_t late = entropy_.below(usual.size() + 1);
    std::optional<Signature> postponed;
    for (std::size_t i = 0; i < usual.size(); ++i) {
      const auto* block = std::get_if<InductiveBlock>(&usual[i]);
      if (block != nullptr && i == late) {
        postponed = block->types.front().signature;
        model_.add(Constant{.signature = *postponed});
      } else {
        declare_anew(usual[i]);
      }
    }
    add_literal("String", some_code_points(entropy_));
    add_literal("Nat", {});
    if (postponed) declare_block_of_uses(*postponed);
    for (std::size_t count = entropy_.between(1, 3); count > 0; --count) add_use();
    shuffle();
    take_new_names(draft_);
    for (const Definition& literal : literals_) {
      inline_definition(terms_, draft_.result.declarations, literal);
    }
  }

 private:
  Name shadow(Name name) { return name_below(terms_, root_, name); }
  Expr in_shadows(Expr term) {
    return replace(terms_, term, [&](Expr part, std::uint32_t) {
      if (!part.is(ExprKind::constant) || !draft_.new_names.contains(shadow(part.name()))) {
        return Expr();
      }
      return terms_.constant(shadow(part.name()), part.levels());
    });
  }

  // The prelude's declarations of the names, under fresh ones.
  std::vector<Declaration> some_group() {
    // The groups of which a literal or a record speaks without naming them.
    const auto weight = [&](const NameGroup& group) {
      const auto has = [&](std::string_view name) {
        return std::ranges::count(group.names, name) > 0;
      };
      return has("String") ? 3U : has("Nat") || has("Quot") ? 1U : 0U;
    };
    const std::span<const NameGroup> groups = trusted_groups();
    std::vector<std::size_t> positions;
    for (const std::string_view dotted : entropy_.weighted(groups, weight).names) {
      std::ranges::copy(draft_.prelude.index.declaring(terms_.name(dotted)),
                        std::back_inserter(positions));
    }
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    std::vector<Declaration> group = pick(draft_.prelude.declarations, positions);
    for (const Declaration& each : group) {
      for (const Name name : declared_names(terms_, each)) draft_.new_names[shadow(name)] = name;
    }
    move_below(terms_, root_, group);
    return group;
  }

  void declare(Declaration declaration) {
    learn(model_, declaration);
    for (const Signature* signature : signatures_of(declaration)) {
      constants_.push_back(signature->name);
    }
    draft_.result.declarations.push_back(std::move(declaration));
  }

  // Whether it mentions only what has been declared.
  bool is_grounded(const Declaration& declaration) {
    const std::vector<Name> own = declared_names(terms_, declaration);
    return std::ranges::all_of(dependencies(terms_, declaration), [&](Name name) {
      return model_.find(name) != nullptr || std::ranges::count(own, name) > 0;
    });
  }

  void declare_anew(Declaration usual) {
    const auto* definition = std::get_if<Definition>(&usual);
    // A value seldom survives a change to what it uses.
    const bool is_stale = is_changed_ && definition != nullptr && !entropy_.one_in(8);
    const bool is_record = std::holds_alternative<QuotRecord>(usual) && !entropy_.one_in(3);
    if ((is_record || !entropy_.percent(changed_share_)) && !is_stale && is_grounded(usual)) {
      return declare(std::move(usual));
    }
    is_changed_ = true;
    const auto* block = std::get_if<InductiveBlock>(&usual);
    if (block != nullptr && entropy_.one_in(8) && is_grounded(usual)) {
      for (Declaration& each : redefined(draft_, *block)) declare(std::move(each));
      return;
    }
    for (const Signature* signature : signatures_of(usual)) {
      if (!entropy_.one_in(10)) reinterpret(*signature);
    }
  }

  // Any kind of constant, of this type or another.
  void reinterpret(const Signature& usual) {
    using enum DefinitionKind;
    Definition made = axiom_for(usual);
    Signature& signature = made.signature;
    const Elsewhere elsewhere(draft_, signature.level_params);
    if (!is_grounded(made) || entropy_.one_in(25)) signature.type = some_type(draft_, 1);
    if (entropy_.one_in(25)) signature.type = differing(draft_, signature.type);
    if (unfolds_types_) {
      std::array<Declaration, 1> unfolded{made};
      for (const Definition& each : type_formers_) inline_definition(terms_, unfolded, each);
      made = std::get<Definition>(unfolded.front());
    }
    const Telescope type = model_.telescope(signature.type);
    const bool is_type_former = type.body.is(ExprKind::sort);
    made.kind = is_type_former && entropy_.percent(60)
                    ? definition
                    : entropy_.pick({definition, definition, opaque, axiom});
    if (made.kind != axiom && entropy_.one_in(8)) {
      made.value = term_of(draft_, signature.type, 1);
    } else if (made.kind != axiom) {
      const bool is_constant = !entropy_.one_in(is_type_former ? 4 : 2);
      const Sealed arguments(draft_, is_constant ? Exprs{} : type.locals);
      made.value = model_.lam(type.locals, term_of(draft_, type.body, entropy_.pick({-1, 0})));
    }
    if (is_type_former && made.kind == definition) type_formers_.push_back(made);
    if (entropy_.one_in(60)) made.safety = Safety::unsafe;
    declare(made);
  }

  // The model takes the literal for a constant of the new type. `expansions_` is what it may mean.
  void add_literal(std::string_view type_name, std::u32string points) {
    const Name type = shadow(terms_.name(type_name));
    if (model_.find(type) == nullptr) return;
    Definition literal{.signature = {draft_.fresh_name("literal"), {}, terms_.constant(type)}};
    if (type_name == "Nat") {
      const std::size_t number = entropy_.below(2);
      literal.value = terms_.nat(number);
      const Expr zero = model_.constant("Nat.zero");
      expansions_ = {number == 0 ? zero : terms_.app(model_.constant("Nat.succ"), zero)};
    } else {
      if (entropy_.one_in(2)) points.clear();
      literal.value = string_literal(terms_, points);
      for (const char* wrapper : {"String.mk", "String.ofList"}) {
        expansions_.push_back(terms_.app(model_.constant(wrapper), character_list(draft_, points)));
      }
    }
    for (Expr& expansion : expansions_) expansion = in_shadows(expansion);
    std::erase_if(expansions_,
                  [&](Expr each) { return !is_grounded(axiom_for({Name(), {}, each})); });
    model_.add(Constant{.signature = literal.signature});
    literals_.push_back(literal);
  }

  // A literal, or a constant with none, some or all of its arguments.
  Expr some_subject() {
    Expr literal = literals_.empty() ? Expr() : terms_.constant(literals_.front().signature.name);
    if (literal && (constants_.empty() || entropy_.percent(70))) return literal;
    if (constants_.empty()) throw Abandon{};
    Expr term = at_some_levels(draft_, entropy_.pick(constants_));
    for (Expr type = model_.whnf(model_.infer(term)); type.is(ExprKind::pi) && !entropy_.one_in(8);
         type = model_.whnf(model_.infer(term))) {
      const bool fits = literal && model_.convertible(model_.infer(literal), type.domain());
      term = terms_.app(term, fits ? literal : term_of(draft_, type.domain(), -1));
    }
    return term;
  }

  // The subject if it is a type, or else a proposition about it.
  Expr type_about(Expr subject) {
    const Expr type = model_.whnf(model_.infer(subject));
    if (type.is(ExprKind::sort) && entropy_.one_in(2)) return subject;
    return equation(draft_, type, subject, subject);
  }

  // The type comes after those that could do without it, and its constructors use them.
  void declare_block_of_uses(const Signature& signature) {
    const Telescope header = model_.binders(signature.type);
    const Expr result = terms_.app(
        terms_.constant(signature.name, terms_.params(signature.level_params)), header.locals);
    const Name name = terms_.name(signature.name, "mk");
    const Expr field = type_about(some_subject());
    draft_.result.declarations.emplace_back(InductiveBlock{
        .types = {{signature, static_cast<std::uint32_t>(header.locals.size()), {name}}},
        .constructors = {{{name, signature.level_params,
                           model_.pi(header.locals, model_.arrow(field, result))}}}});
    draft_.new_names[name] = terms_.name(draft_.new_names.at(signature.name), "mk");
  }

  void add_use() {
    const Expr subject = some_subject();
    const Expr type = model_.infer(subject);
    if (entropy_.one_in(4)) return draft_.conclude({subject, type}, DefinitionKind::definition);
    Expr other = subject;
    if (!literals_.empty() && head_of(subject).name() == literals_.front().signature.name) {
      other = expansions_.empty() ? term_of(draft_, type, -1) : entropy_.pick(expansions_);
    }
    if (other == subject || entropy_.one_in(2)) other = normalised(draft_, other, 1);
    Typed claim = by_reflexivity(draft_, {subject, other, type});
    // What was proved of a term earlier may be offered for what it means now.
    if (proved_.first == subject && entropy_.one_in(2)) claim.term = proved_.second;
    proved_ = {subject, draft_.define(claim)};
  }

  void shuffle() {
    std::vector<Declaration> all = draft_.take_declarations();
    for (std::size_t moves = entropy_.below(3); moves > 0; --moves) {
      const std::size_t from = entropy_.below(all.size());
      const auto first = all.begin() + static_cast<std::ptrdiff_t>(from);
      const auto steps = static_cast<std::ptrdiff_t>(entropy_.between(1, all.size() - from));
      std::rotate(first, first + 1, first + steps);
    }
    if (!entropy_.one_in(16)) all = in_order_of_need(terms_, std::move(all));
    std::ranges::move(all, std::back_inserter(draft_.result.declarations));
  }

  Draft& draft_;
  Model& model_;
  TermStore& terms_;
  Entropy& entropy_;
  Sealed sealed_;
  Elsewhere monomorphic_;
  Name root_;
  std::size_t changed_share_;
  bool unfolds_types_;  // so that a type need not mention the names that it came from
  bool is_changed_ = false;
  std::vector<Name> constants_;
  std::vector<Definition> type_formers_;
  std::vector<Definition> literals_;
  Exprs expansions_;
  std::pair<Expr, Expr> proved_{};  // a subject, and a proof of an equation about it
};

}  // namespace

void hostile_world(Draft& draft) {
  draft.strike(Fault::hostile_environment);
  draft.need(Feature::hostile_names);
  draft.doubt();
  draft.result.may_decline = true;
  World(draft).run();
}

}  // namespace leantwin::fuzz::gen
