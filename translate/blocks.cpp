#include "translate/blocks.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "kernel/term/traverse.h"
#include "translate/expressions.h"

namespace leantwin::translate {
namespace {

[[noreturn]] void refuse_name(Reason reason, Name name, std::string_view complaint) {
  throw Refusal{reason, to_string(name) + " " + std::string(complaint)};
}

class BlockTranslator {
 public:
  BlockTranslator(const Workspace& workspace, const InductiveBlock& block)
      : workspace_(workspace), symbols_(workspace.symbols), block_(block) {}

  std::vector<spec::StepId> add() {
    if (block_.types.empty()) throw Refusal{Reason::bad_block, "the block has no type"};
    check_names();
    list_constructors();
    scan_terms();
    spec::Theory& theory = workspace_.theory;
    const spec::DeclaredBlock declared = theory.declarer().declare(translate());
    std::vector<spec::StepId> needed = theory.declarer().answers();
    theory.equip(declared, check_features(declared.block));
    check_records(workspace_, block_, constructors_, declared);
    return needed;
  }

 private:
  [[nodiscard]] const std::vector<Name>& level_params() const {
    return block_.types[0].signature.level_params;
  }

  void check_not_reserved(Name name) {
    if (symbols_.is_below(symbols_.of(name), reserved_))
      refuse_name(Reason::reserved_name, name, "is reserved for nested types");
  }

  void check_names() {
    std::unordered_set<spec::Symbol> taken;
    const auto take = [&](spec::Symbol symbol) {
      if (workspace_.theory.env().is_taken(symbol) || !taken.insert(symbol).second)
        throw spec::Failure{spec::Fault::duplicate_name, "declaration", "c ∉ E", symbol};
    };
    for (const InductiveType& type : block_.types) {
      const spec::Symbol symbol = symbols_.of(type.signature.name);
      take(symbol);
      take(symbols_.derived(symbol, spec::Derived::recursor, 0));
      check_not_reserved(type.signature.name);
    }
    for (const Constructor& constructor : block_.constructors) {
      take(symbols_.of(constructor.signature.name));
      check_not_reserved(constructor.signature.name);
    }
  }

  void list_constructors() {
    std::unordered_map<Name, const Constructor*> unlisted;
    for (const Constructor& constructor : block_.constructors) {
      if (constructor.signature.level_params != level_params())
        refuse_name(Reason::bad_block, constructor.signature.name, "has other level parameters");
      unlisted.emplace(constructor.signature.name, &constructor);
    }
    for (const InductiveType& type : block_.types) {
      if (type.signature.level_params != level_params() ||
          type.num_params != block_.types[0].num_params || type.is_unsafe)
        refuse_name(Reason::bad_block, type.signature.name,
                    "differs from its block in parameters or safety");
      for (const Name name : type.constructors) {
        const auto listed = unlisted.extract(name);
        if (!listed) refuse_name(Reason::bad_block, name, "is listed twice, or is missing");
        constructors_.push_back(listed.mapped());
      }
    }
    for (const Constructor& constructor : block_.constructors)
      if (unlisted.contains(constructor.signature.name))
        refuse_name(Reason::bad_block, constructor.signature.name, "is listed by no type");
  }

  void scan_terms() {
    std::vector<Expr> roots;
    for (const InductiveType& type : block_.types) roots.push_back(type.signature.type);
    for (const Constructor* constructor : constructors_)
      roots.push_back(constructor->signature.type);
    for_each_node(roots, [&](Expr term) {
      if (term.is(ExprKind::constant) || term.is(ExprKind::proj)) check_not_reserved(term.name());
      needs_types_ |= term.is(ExprKind::let) || term.is(ExprKind::proj);
      return true;
    });
  }

  spec::VInductDecl translate() {
    spec::VInductDecl result{spec::count(level_params()), block_.types[0].num_params};
    Translator translator(workspace_, level_params(), Lets::keep_as_redex);
    for (const auto& type : block_.types) {
      const Signature& signature = type.signature;
      result.types.push_back({symbols_.of(signature.name),
                              translator.type(role_of(signature), signature.type).first,
                              {}});
      result.wants_impredicativity &= type.features.impredicative.value_or(true);
      result.wants_large_elimination &= type.features.large_elim.value_or(true);
    }
    if (needs_types_) {
      // The types are axioms for as long as it takes to type what the translation drops.
      const spec::VEnv::Transaction temporary(workspace_.theory.env());
      for (const spec::VInductType& type : result.types)
        workspace_.theory.declarer().declare(spec::VAxiom{type.name, result.uvars, type.type});
      translate_constructors(translator, result);
    } else {
      translate_constructors(translator, result);
    }
    return result;
  }

  void translate_constructors(Translator& translator, spec::VInductDecl& result) {
    auto next = constructors_.begin();
    for (std::size_t i = 0; i < block_.types.size(); ++i) {
      for (std::size_t j = 0; j < block_.types[i].constructors.size(); ++j) {
        const Signature& signature = (*next++)->signature;
        result.types[i].constructors.push_back(
            {symbols_.of(signature.name), translator.term(role_of(signature), signature.type)});
      }
    }
  }

  [[nodiscard]] std::string role_of(const Signature& signature) const {
    return workspace_.trail == nullptr ? "" : "type of " + to_string(signature.name);
  }

  std::vector<spec::Uses> check_features(const spec::Block& derived) {
    std::vector<spec::Uses> uses;
    for (const InductiveType& type : block_.types) {
      const auto check = [&](std::optional<bool> flag, bool is_allowed, std::string_view feature) {
        if (flag.value_or(false) && !is_allowed)
          refuse_name(Reason::bad_feature_flag, type.signature.name, feature);
        return flag.value_or(true);
      };
      const Features& features = type.features;
      check(features.impredicative, derived.is_proposition, "cannot be impredicative");
      check(features.large_elim, derived.allows_large_elimination, "cannot eliminate into data");
      uses.push_back(
          {check(features.k, spec::has_k(derived), "cannot have K-like reduction"),
           check(features.projections, type.constructors.size() == 1, "cannot have projections"),
           check(features.eta, spec::has_eta(derived, uses.size()), "cannot have eta")});
    }
    return uses;
  }

  const Workspace& workspace_;
  Symbols& symbols_;
  const InductiveBlock& block_;
  const spec::Symbol reserved_ = symbols_.spelled("_nested");
  std::vector<const Constructor*> constructors_;
  bool needs_types_ = workspace_.trail != nullptr;
};

}  // namespace

std::vector<spec::StepId> add_block(const Workspace& workspace, const InductiveBlock& block) {
  return BlockTranslator(workspace, block).add();
}

}  // namespace leantwin::translate
