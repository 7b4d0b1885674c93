#include "translate/blocks.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "kernel/term/traverse.h"
#include "translate/expressions.h"
#include "translate/features.h"
#include "translate/nesting.h"
#include "translate/stated_choices.h"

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
    if (std::ranges::all_of(block_.types, &InductiveType::is_unsafe)) {
      refuse_name(Reason::record_mismatch, block_.types[0].signature.name,
                  "is unsafe, and a constructor or recursor of its block is not");
    }
    check_names();
    list_constructors();
    scan_terms();
    spec::VInductDecl declaration = translate();
    ask_for_features(block_, declaration);
    find_occurrences(declaration);
    try {
      return declare(declaration);
    } catch (const Refusal&) {
      if (!restated_) throw;
      if (std::optional<std::vector<spec::StepId>> steps = declare_as_stated()) return *steps;
      throw;
    }
  }

 private:
  std::vector<spec::StepId> declare(const spec::VInductDecl& declaration) {
    spec::Theory& theory = workspace_.theory;
    spec::VEnv::Transaction transaction(theory.env());
    const spec::DeclaredBlock declared = theory.declarer().declare(declaration);
    std::vector<spec::StepId> needed = theory.declarer().answers();
    theory.equip(declared, check_features(workspace_, block_, declared.block));
    theory.search().notes().doubts = {};
    try {
      check_records(workspace_, block_, constructors_, declared);
    } catch (const Refusal&) {
      if (!restated_ && block_.recursors && !block_.recursors->empty())
        restated_ =
            with_stated_choices(workspace_, declaration, declared.block, block_.recursors->front());
      throw;
    }
    transaction.commit();
    return needed;
  }

  // None if the spec refuses those choices, which leaves the records at fault.
  std::optional<std::vector<spec::StepId>> declare_as_stated() {
    try {
      return declare(restated_.value());
    } catch (const spec::Failure& failure) {
      if (gives_up(failure.kind)) throw;
      return std::nullopt;
    }
  }

  void find_occurrences(spec::VInductDecl& declaration) {
    spec::Search& search = workspace_.theory.search();
    try {
      NestedOccurrences occurrences(workspace_, declaration, constructors_);
      if (!occurrences.survive_replacement())
        search.notes().needed = search.notes().needed | spec::kContainerUse;
      declaration.nesting = occurrences.nesting();
    } catch (const spec::Failure& failure) {
      if (gives_up(failure.kind)) throw;
      // A fault of typing comes first.
      workspace_.theory.declarer().suppose_types(declaration, [&] {
        for (const spec::VInductType& type : declaration.types)
          for (const spec::VConstructor& constructor : type.constructors)
            search.infer_sort(workspace_.theory.rules().empty(), constructor.type);
      });
      throw;
    }
  }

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
        throw spec::Failure{spec::FailureKind::duplicate_name, "declaration", "c ∉ E", symbol};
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
    Translator translator(workspace_, level_params(), Reading::by_syntax);
    for (const auto& type : block_.types) {
      const Signature& signature = type.signature;
      result.types.push_back({symbols_.of(signature.name),
                              translator.type(role_of(signature), signature.type).first,
                              {}});
    }
    if (needs_types_) {
      workspace_.theory.declarer().suppose_types(
          result, [&] { translate_constructors(translator, result); });
    } else {
      translate_constructors(translator, result);
    }
    const bool states_recursor = block_.recursors && !block_.recursors->empty();
    if (constructors_.size() == 1 && result.types.size() == 1 && !states_recursor) {
      spec::VExpr& type = result.types[0].constructors[0].type;
      type = with_marked_indices_hidden(type, constructors_[0]->signature.type);
    }
    return result;
  }

  // Lean does not find a field among the indices under metadata, which may cost the type its large
  // elimination.
  spec::VExpr with_marked_indices_hidden(spec::VExpr type, Expr source) {
    spec::Terms& terms = workspace_.theory.terms();
    const auto bare = [](Expr term) {
      while (term.is(ExprKind::mdata)) term = term.subject();
      return term;
    };
    for (source = bare(source); source.is(ExprKind::pi);) source = bare(source.body());
    const spec::Telescope telescope = spec::peel(terms, spec::Kind::forall, type);
    spec::Spine result = spec::spine_of(terms, telescope.body);
    const spec::VExpr prop = terms.sort(terms.zero());
    for (std::size_t i = result.args.size();
         i > block_.types[0].num_params && source.is(ExprKind::app); source = bare(source.fn())) {
      spec::VExpr& index = result.args[--i];
      if (source.arg().is(ExprKind::mdata) && terms.is(index, spec::Kind::bvar) &&
          terms.index(index) + block_.types[0].num_params < telescope.domains.size())
        index = hidden(terms, index, terms.sort(terms.succ(terms.zero())), prop);
    }
    return spec::close_over(terms, spec::Kind::forall, telescope.domains,
                            spec::apply(terms, result.head, result.args));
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

  const Workspace& workspace_;
  Symbols& symbols_;
  const InductiveBlock& block_;
  const spec::Symbol reserved_ = symbols_.spelled("_nested");
  std::vector<const Constructor*> constructors_;
  bool needs_types_ = workspace_.trail != nullptr;  // to check what the translation drops
  std::optional<spec::VInductDecl> restated_;
};

}  // namespace

std::vector<spec::StepId> add_block(const Workspace& workspace, const InductiveBlock& block) {
  return BlockTranslator(workspace, block).add();
}

}  // namespace leantwin::translate
