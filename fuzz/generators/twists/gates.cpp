// Spots behind a gate, and the substitution of an equal proof for the one that opens it.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "fuzz/generators/syntax/survey.h"
#include "fuzz/generators/twists/keys.h"
#include "fuzz/generators/twists/spots.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz::gen {
namespace {

bool has_block_over_numbers(const Draft& draft) {
  return std::ranges::any_of(draft.result.declarations, [](const Declaration& each) {
    return std::holds_alternative<InductiveBlock>(each) && has_node(each, [](Expr term) {
             return term.is(ExprKind::pi) && term.domain().is(ExprKind::constant) &&
                    term.domain().name().is("Nat");
           });
  });
}

Expr innermost_number(Draft& draft) {
  const auto found = std::find_if(draft.scope.rbegin(), draft.scope.rend(), [&](Expr local) {
    return alpha_equal(draft.model.entry(local).type, draft.model.constant("Nat"));
  });
  return found == draft.scope.rend() ? Expr() : *found;
}

class Gating {
 public:
  explicit Gating(Draft& draft)
      : draft_(draft),
        model_(draft.model),
        terms_(draft.terms),
        entropy_(draft.entropy),
        mark_(draft.fresh_name("gate")),
        takes_number_(!draft.collisions.of_calls.empty() && has_block_over_numbers(draft) &&
                      entropy_.percent(draft.result.fault == Fault::intransitive ? 90 : 40)) {}

  void run() {
    declare_mark();
    for (std::size_t count = entropy_.between(1, 3); count > 0; --count) {
      change_some_spot(draft_, [&](Typed site) {
        const Level level = model_.level_of(site.type);
        Expr mark = model_.constant(mark_, std::span(&level, 1));
        if (takes_number_) {
          const Expr number = innermost_number(draft_);
          if (!number) return Expr();
          mark = terms_.app(mark, number);
        }
        return terms_.app(mark, {site.type, site.term});
      });
    }
    std::vector<Declaration> rest = draft_.take_declarations();
    declare_gate();
    const std::size_t last = entropy_.one_in(6) ? entropy_.below(rest.size() + 1) : 1;
    for (std::size_t i = 0; i < rest.size(); ++i) {
      // A gate that never opened is only an opaque term.
      const std::size_t share = general_.empty() ? 10 : draft_.result.fault ? 90 : 60;
      give_proof(rest[i], keys_.sticking && i + last >= rest.size() && entropy_.percent(share));
      draft_.result.declarations.push_back(std::move(rest[i]));
    }
  }

 private:
  // To the model, the gate is the identity.
  void declare_mark() {
    const Constant& identity = model_.at(terms_.name("id"));
    Constant mark{.signature = identity.signature, .value = identity.value};
    mark.signature.name = mark_;
    if (takes_number_) {
      const Expr number = model_.local(model_.constant("Nat"));
      mark.signature.type = model_.pi(number, mark.signature.type);
      mark.value = model_.lam(number, mark.value);
    }
    model_.add(mark);
  }

  void declare_gate() {
    const Chain chain = some_chain(draft_);
    keys_ = takes_number_ ? remembering_key(draft_, chain) : equal_keys(draft_, chain);
    const Signature mark = model_.at(mark_).signature;
    const Expr proof = model_.local(model_.infer(keys_.opening));
    const Exprs bound = model_.binders(mark.type).locals;
    const Expr key = takes_number_ ? terms_.app(proof, bound.front()) : proof;
    const Typed passed{bound.back(), model_.infer(bound.back())};
    const Expr value = model_.lam(proof, model_.lam(bound, behind_proof(draft_, key, passed)));
    gate_ = {.signature = {draft_.fresh_name("d"), mark.level_params, model_.pi(proof, mark.type)},
             .value = value};
    inlines_gate_ = entropy_.one_in(2);
    if (!inlines_gate_) draft_.emit(gate_);
  }

  [[nodiscard]] bool takes_proof(Name name) const {
    return general_.contains(nested_recursor_owner(name).value_or(name));
  }

  // The constant at the sticking proof, with the type that it has while the gate is open. That type
  // is checked for the variable, in a lambda or a definition, and the proof substituted afterwards.
  Expr substituted(Expr constant) {
    const Signature& signature = model_.at(constant.name()).signature;
    Expr& general = aliases_[constant.name()];
    if (!general) {
      const Levels params = terms_.params(signature.level_params);
      const Expr type = at_proof(signature.type, Use::opening);
      const Expr ascribed =
          terms_.app(model_.constant("id", {model_.level_of(signature.type)}),
                     {type, terms_.app(terms_.constant(signature.name, params), keys_.opening)});
      general = model_.lam(keys_.opening, ascribed);
      if (entropy_.one_in(2)) {
        const Name name = draft_.fresh_name("d");
        draft_.emit({.signature = {name, signature.level_params, model_.pi(keys_.opening, type)},
                     .value = general});
        general = terms_.constant(name, params);
      }
    }
    return terms_.app(
        instantiate_levels(terms_, general, signature.level_params, constant.levels().span()),
        keys_.sticking);
  }

  enum class Use : std::uint8_t { opening, sticking, substituted, mixed };

  Expr constant_at_proof(Expr constant, Use use) {
    if (use == Use::mixed) use = entropy_.pick({Use::opening, Use::substituted});
    const Expr proof = use == Use::opening ? keys_.opening : keys_.sticking;
    if (constant.name() == mark_) {
      return terms_.app(terms_.constant(gate_.signature.name, constant.levels()), proof);
    }
    if (!takes_proof(constant.name())) return constant;
    const Role role = model_.at(constant.name()).role;
    const bool has_alias = use == Use::substituted && (role == Role::type || role == Role::plain);
    return has_alias ? substituted(constant) : terms_.app(constant, proof);
  }

  Expr at_proof(Expr term, Use use) {
    return replace(terms_, term, [&](Expr part, std::uint32_t) {
      return part.is(ExprKind::constant) ? constant_at_proof(part, use) : Expr();
    });
  }

  void give_proof(Declaration& declaration, bool sticks) {
    auto* block = std::get_if<InductiveBlock>(&declaration);
    const std::vector<Name> used = dependencies(terms_, declaration);
    if (std::ranges::none_of(used, [&](Name name) { return name == mark_ || takes_proof(name); })) {
      return;
    }
    if (block != nullptr) *block = bare(std::move(*block));
    const Use use = sticks ? entropy_.pick({Use::substituted, Use::substituted, Use::substituted,
                                            Use::substituted, Use::mixed, Use::sticking})
                           : Use::opening;
    rewrite_terms({&declaration, 1}, [&](Expr term) { return at_proof(term, use); });
    if (inlines_gate_) inline_definition(terms_, {&declaration, 1}, gate_);
    const auto needs_variable = [&](Expr term) { return model_.mentions(term, keys_.opening); };
    if (std::ranges::any_of(stated_terms(declaration), needs_variable)) generalise(declaration);
  }

  // The variable becomes its first parameter.
  void generalise(Declaration& declaration) {
    for (const Name name : declared_names(terms_, declaration)) general_.insert(name);
    if (auto* block = std::get_if<InductiveBlock>(&declaration)) {
      for (InductiveType& type : block->types) {
        ++type.num_params;
        rewrite_uses(terms_, {&declaration, 1}, type.signature.name, [&](const Spine& use) {
          return terms_.app(terms_.app(use.head, keys_.opening), use.args);
        });
      }
    }
    for (Signature* signature : signatures_of(declaration)) {
      signature->type = model_.pi(keys_.opening, signature->type);
    }
    auto* definition = std::get_if<Definition>(&declaration);
    if (definition != nullptr && definition->value) {
      definition->value = model_.lam(keys_.opening, definition->value);
    }
  }

  Draft& draft_;
  Model& model_;
  TermStore& terms_;
  Entropy& entropy_;
  Name mark_;
  bool takes_number_;  // a variable that is in scope at the spot
  Keys keys_{};
  Definition gate_{};
  bool inlines_gate_ = false;
  std::unordered_set<Name> general_;  // the constants that take the proof as a parameter
  std::unordered_map<Name, Expr> aliases_;
};

}  // namespace

void add_gates(Draft& draft) {
  Gating(draft).run();
}

}  // namespace leantwin::fuzz::gen
