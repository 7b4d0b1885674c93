#include "translate/accounts.h"

#include <algorithm>
#include <unordered_set>

#include "kernel/term/traverse.h"
#include "translate/strings.h"

namespace leantwin::translate {
namespace {

// The statements of Lean's three axioms, and of the types that give them their meaning.
class StandardAxioms {
 public:
  explicit StandardAxioms(const Workspace& workspace)
      : symbols_(workspace.symbols), env_(workspace.theory.env()), terms_(env_.terms()) {}

  bool has(spec::Symbol name) {
    if (name == symbols_.spelled("Classical.choice")) return is_choice(name);
    if (!spec::is_equality(env_, symbols_.spelled("Eq"))) return false;
    if (name == symbols_.spelled("propext")) return is_propext(name);
    return name == symbols_.spelled("Quot.sound") && is_quotient_soundness(name);
  }

 private:
  using Terms = std::initializer_list<spec::VExpr>;

  bool is_choice(spec::Symbol name) {
    const spec::VExpr sort = terms_.sort(u_);
    return is_structure("Nonempty", 1, all({sort}, prop_),
                        all({sort, v(0)}, call("Nonempty", {u_}, {v(1)}))) &&
           has_type(name, 1, all({sort, call("Nonempty", {u_}, {v(0)})}, v(1)));
  }

  bool is_propext(spec::Symbol name) {
    const spec::VExpr intro =
        all({prop_, prop_, all({v(1)}, v(1)), all({v(1)}, v(3))}, call("Iff", {}, {v(3), v(2)}));
    const spec::VExpr equal = call("Eq", {one_}, {prop_, v(2), v(1)});
    return is_structure("Iff", 0, all({prop_, prop_}, prop_), intro) &&
           has_type(name, 0, all({prop_, prop_, call("Iff", {}, {v(1), v(0)})}, equal));
  }

  // ∀ α r a b, r a b → Quot.mk r a = Quot.mk r b, in whichever sort the quotient lies.
  bool is_quotient_soundness(spec::Symbol name) {
    if (env_.builtins().quotient[spec::raw(spec::QuotPart::mk)] == spec::Symbol::none) return false;
    const spec::VExpr former = env_.find(symbols_.spelled("Quot"))->type;
    const spec::VLevel level = terms_.level(spec::peel(terms_, spec::Kind::forall, former).body);
    const spec::VExpr equal =
        call("Eq", {level},
             {call("Quot", {u_}, {v(4), v(3)}), call("Quot.mk", {u_}, {v(4), v(3), v(2)}),
              call("Quot.mk", {u_}, {v(4), v(3), v(1)})});
    const spec::VExpr related = spec::apply(terms_, v(2), {v(1), v(0)});
    return has_type(name, 1,
                    all({terms_.sort(u_), all({v(0), v(1)}, prop_), v(1), v(2), related}, equal));
  }

  bool is_structure(std::string_view name, std::uint32_t uvars, spec::VExpr type,
                    spec::VExpr constructor) {
    const spec::Family* family = env_.family(symbols_.spelled(name));
    return family != nullptr && family->constructors.size() == 1 &&
           has_type(symbols_.spelled(name), uvars, type) &&
           has_type(family->constructors[0], uvars, constructor);
  }

  bool has_type(spec::Symbol name, std::uint32_t uvars, spec::VExpr type) {
    const spec::VConstant* constant = env_.find(name);
    return constant != nullptr && constant->uvars == uvars && constant->type == type;
  }

  spec::VExpr v(std::uint32_t index) { return terms_.bvar(index); }
  spec::VExpr all(Terms domains, spec::VExpr body) {
    return spec::close_over(terms_, spec::Kind::forall, {domains.begin(), domains.size()}, body);
  }
  spec::VExpr call(std::string_view name, const std::vector<spec::VLevel>& levels, Terms args) {
    return spec::apply(terms_, terms_.constant(symbols_.spelled(name), terms_.levels(levels)),
                       args);
  }

  Symbols& symbols_;
  spec::VEnv& env_;
  spec::Terms& terms_;
  spec::VLevel u_ = terms_.param(0);
  spec::VLevel one_ = terms_.succ(terms_.zero());
  spec::VExpr prop_ = terms_.sort(terms_.zero());
};

}  // namespace

bool Accounts::has(spec::Symbol name) const {
  return env_.find(name) != nullptr ||
         (env_.is_taken(name) && workspace_.origins[name].fate == Fate::declined);
}

spec::Basis Accounts::basis(spec::Symbol name) const {
  const spec::VConstant* constant = env_.find(name);
  return constant == nullptr ? spec::Basis::declined : constant->account.basis;
}

Accounts::Constants Accounts::mentioned_in(const Declaration& declaration) const {
  Constants names;
  for_each_node(stated_terms(declaration), [&](Expr term) {
    if (term.is(ExprKind::constant) || term.is(ExprKind::proj)) {
      names.push_back(workspace_.symbols.of(term.name()));
    } else if (term.is(ExprKind::nat)) {
      names.push_back(env_.builtins().nat);
    } else if (term.is(ExprKind::string)) {
      std::ranges::copy(workspace_.strings.mentions(term.text()), std::back_inserter(names));
    }
    return true;
  });
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  std::erase_if(names, [&](spec::Symbol name) { return !has(name); });
  return names;
}

// The spec has not seen a value that was not checked, so that is read as the file states it.
Accounts::Constants Accounts::uses(spec::Symbol name) const {
  if (basis(name) == spec::Basis::trusted || basis(name) == spec::Basis::declined)
    return mentioned_in(*workspace_.origins[name].declaration);
  return env_.find(name)->account.uses;
}

// Breadth first, going on from the constants that `enters` allows.
template <class Enter>
std::vector<Accounts::Reached> Accounts::reach(const Constants& roots, const Enter& enters) const {
  std::vector<Reached> reached;
  std::unordered_set<spec::Symbol> seen;
  for (const spec::Symbol root : roots)
    if (seen.insert(root).second) reached.push_back({root, reached.size()});
  for (std::size_t i = 0; i < reached.size(); ++i) {
    if (!enters(reached[i].name)) continue;
    for (const spec::Symbol used : uses(reached[i].name))
      if (seen.insert(used).second) reached.push_back({used, i});
  }
  return reached;
}

void Accounts::add_assumptions(spec::Symbol name, std::vector<Assumption>& assumptions) const {
  const std::optional<Name> spelling = workspace_.symbols.name(name);
  if (!spelling) return;  // it is derived along with a constant that has a name
  if (basis(name) != spec::Basis::derived)
    assumptions.push_back({static_cast<Assumption::Kind>(spec::raw(basis(name)) - 1), *spelling});
  if (env_.find(name) != nullptr && env_.find(name)->account.is_conjectured)
    assumptions.push_back({Assumption::Kind::conjecture, *spelling});
}

Entry Accounts::entry(const Constants& own) const {
  const auto is_inside = [&](spec::Symbol name) {
    return std::ranges::count(own, name) > 0 || !workspace_.symbols.name(name);
  };
  Entry result;
  for (const spec::Symbol name : own) add_assumptions(name, result.own);
  for (const Reached& each : reach(own, is_inside))
    if (!is_inside(each.name)) result.uses.push_back(*workspace_.symbols.name(each.name));
  return result;
}

Account Accounts::account(const Constants& roots) const {
  Account result;
  for (const Reached& each : reach(roots, [](spec::Symbol) { return true; }))
    add_assumptions(each.name, result.assumptions);
  return result;
}

std::vector<Name> Accounts::path(spec::Symbol from, spec::Symbol to) const {
  if (!has(from)) return {};
  const std::vector<Reached> reached = reach({from}, [](spec::Symbol) { return true; });
  auto place = std::ranges::find(reached, to, &Reached::name);
  if (place == reached.end()) return {};
  Constants chain{to};
  while (place->name != from) {
    place = reached.begin() + static_cast<std::ptrdiff_t>(place->from);
    chain.push_back(place->name);
  }
  std::ranges::reverse(chain);
  return names(chain);
}

std::vector<Name> Accounts::names(const Constants& constants) const {
  std::vector<Name> result;
  for (const spec::Symbol constant : constants)
    if (const std::optional<Name> name = workspace_.symbols.name(constant)) result.push_back(*name);
  return result;
}

bool Accounts::is_standard_axiom(spec::Symbol name) const {
  return has(name) && basis(name) == spec::Basis::axiom && StandardAxioms(workspace_).has(name);
}

}  // namespace leantwin::translate
