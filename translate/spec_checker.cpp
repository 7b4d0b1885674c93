// The order of the checks on a declaration, and what becomes of its names when it is not accepted.
#include "translate/spec_checker.h"

#include <algorithm>
#include <mutex>

#include "kernel/term/dependencies.h"
#include "translate/absurdity.h"
#include "translate/accounts.h"
#include "translate/blocks.h"
#include "translate/builtins.h"
#include "translate/claims.h"
#include "translate/expressions.h"
#include "translate/report.h"
#include "translate/session.h"

namespace leantwin::translate {

// Whether the proof of a theorem or the value of an opaque is checked, and if not, why. A declined
// definition loses its value too.
enum class Values : std::uint8_t { check, trusted, declined };

namespace {

// Enough for Lean's definitions several times over. It does not follow the options, so that a small
// budget does not lose the arithmetic.
constexpr std::uint64_t kRecurrenceSteps = 20'000'000;

// For telling whether a statement is absurd: on request, and in passing for each declaration.
constexpr std::uint64_t kAbsurditySteps = 1'000'000;
constexpr std::uint64_t kGlanceSteps = 4'000;
// A statement that the spec has derived is glanced at only if it has no more binders than this.
constexpr std::size_t kMostGlancedBinders = 2;

// Failures may intern names, and the store takes one builder at a time.
std::mutex failures_mutex;

std::span<const Name> level_params_of(const Declaration& declaration) {
  if (const auto* definition = std::get_if<Definition>(&declaration))
    return definition->signature.level_params;
  if (const auto* record = std::get_if<QuotRecord>(&declaration))
    return record->signature.level_params;
  const auto& types = std::get<InductiveBlock>(declaration).types;
  return types.empty() ? std::span<const Name>() : types[0].signature.level_params;
}

bool is_example(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  return definition != nullptr && definition->kind == DefinitionKind::example;
}

spec::Basis basis_of(DefinitionKind kind, Values values) {
  if (kind == DefinitionKind::axiom) return spec::Basis::axiom;
  if (values == Values::declined) return spec::Basis::declined;
  const bool is_trusted = values == Values::trusted && kind != DefinitionKind::definition;
  return is_trusted ? spec::Basis::trusted : spec::Basis::derived;
}

std::size_t leading_binders(Expr type) {
  std::size_t binders = 0;
  for (; type.is(ExprKind::pi); type = type.body()) ++binders;
  return binders;
}

std::uint32_t height_of(Hints hints) {
  if (hints.kind == Hints::Kind::abbrev) return UINT32_MAX;
  return hints.kind == Hints::Kind::opaque ? 0 : hints.height;
}

}  // namespace

struct SpecChecker::State {
  struct Saved {
    Symbols::Mark symbols;
    std::size_t failures;
    std::size_t assumed;
    std::size_t position;
    Strings::State strings;
  };

  State(TermStore& terms, SpecOptions initial)
      : options(initial), session(terms), failures(terms) {}

  Verdict add(const Declaration& declaration, Values values) {
    settle();
    if (position++ % kBatch == 0) session.tidy(Session::Caches::drop);
    last = {};
    last_values = values;
    if (!is_safe(declaration)) return last.verdict = set_aside(declaration);
    session.strings().meet(declaration);
    if (const std::optional<Name> failed = failed_dependency(declaration)) {
      fail(declaration);
      return last.verdict = {Reason::depends_on_failure, "it depends on " + to_string(*failed)};
    }
    last = run(options, declaration, values);
    const auto* definition = std::get_if<Definition>(&declaration);
    if (last.verdict.outcome() == Outcome::reject) {
      if (!options.explain && saved.empty()) name_variables(declaration, values);
      fail(declaration);
    } else if (last.verdict.outcome() == Outcome::decline) {
      if (definition == nullptr || !assume_declined(declaration))
        block(declaration, Fate::declined);
    } else if (definition != nullptr && definition->kind == DefinitionKind::definition) {
      newest_definition = definition->signature.name;
      if (!options.explain) settle();
    }
    return last.verdict;
  }

  // What is unsafe or partial is not checked, but it takes its names as any declaration does.
  Verdict set_aside(const Declaration& declaration) {
    const Accounts::Constants names = names_of(declaration);
    const auto taken =
        std::ranges::find_if(names, [&](spec::Symbol name) { return theory.env().is_taken(name); });
    if (taken == names.end()) {
      block(declaration, Fate::not_safe);
      return {Reason::not_safe, "it is unsafe or partial"};
    }
    fail(declaration);
    return {Reason::duplicate_name, symbols.text(*taken) + ": the name is taken"};
  }

  Findings run(const SpecOptions& limits, const Declaration& declaration, Values values) {
    return session.run(limits, level_params_of(declaration), [&](const Workspace& workspace) {
      return declare(workspace, declaration, values);
    });
  }

  std::vector<spec::StepId> declare(const Workspace& workspace, const Declaration& declaration,
                                    Values values) {
    if (const auto* block = std::get_if<InductiveBlock>(&declaration)) {
      std::vector<spec::StepId> steps = add_block(workspace, *block);
      const Origin origin{Fate::entered, std::make_shared<Declaration>(declaration)};
      for (const InductiveType& type : block->types) {
        session.origins().set(symbols.of(type.signature.name), origin);
        adopt_numerals(workspace, type.signature.name);
      }
      return steps;
    }
    if (const auto* record = std::get_if<QuotRecord>(&declaration)) {
      check_name(record->signature.name);
      add_quotient(workspace, *record);
    } else {
      add_definition(workspace, std::get<Definition>(declaration), values);
    }
    return theory.declarer().answers();
  }

  // Only a run that explains knows what the file calls each variable. Cases that are pushed and
  // popped by the thousand do without.
  void name_variables(const Declaration& declaration, Values values) {
    if (last.verdict.exhibits.empty()) return;
    SpecOptions explaining = options;
    explaining.explain = true;
    const Findings again = session.run(
        explaining, level_params_of(declaration),
        [&](const Workspace& workspace) -> std::vector<spec::StepId> {
          declare(workspace, declaration, values);
          throw spec::Failure{spec::FailureKind::no_derivation};  // so that nothing can enter
        });
    if (again.verdict.reason == last.verdict.reason) last.verdict = again.verdict;
  }

  void check_name(Name name) {
    if (theory.env().is_taken(symbols.of(name)))
      throw spec::Failure{spec::FailureKind::duplicate_name, "declaration", "c ∉ E",
                          symbols.of(name)};
    if (std::optional<Refusal> decline = session.decline_for(symbols.of(name)))
      throw *std::move(decline);
  }

  void add_definition(const Workspace& workspace, const Definition& definition, Values values) {
    const auto& [name, level_params, stated_type] = definition.signature;
    const DefinitionKind kind = definition.kind;
    if (kind != DefinitionKind::example) check_name(name);
    if (definition.value ? kind == DefinitionKind::axiom : kind != DefinitionKind::axiom) {
      throw Refusal{Reason::malformed, "a value is given for all but an axiom"};
    }
    Translator translator(workspace, level_params);
    const auto [type, level] = translator.type("type", stated_type);
    if (kind == DefinitionKind::theorem && !theory.env().order().always_zero(level)) {
      throw Refusal{Reason::theorem_not_prop,
                    "the type of a theorem is not a proposition",
                    {{}, "theorem", "⊢ α : Sort 0", {}, {}, type, {}, theory.terms().sort(level)}};
    }
    const spec::VSignature constant{symbols.of(name), spec::count(level_params), type};
    const spec::Basis basis = basis_of(kind, values);
    if (basis == spec::Basis::derived)
      add_value(workspace, definition, constant, translator.term("value", definition.value));
    if (kind == DefinitionKind::example) return;
    if (basis != spec::Basis::derived)
      theory.declarer().assume(session.licence(), {constant, basis});
    theory.declarer().add_uses(constant.name, translator.dropped());

    if (kind == DefinitionKind::theorem || basis != spec::Basis::derived)
      session.origins().set(constant.name,
                            {Fate::entered, std::make_shared<Declaration>(definition)});
    if (kind == DefinitionKind::theorem) {
      theory.search().hints().edit(constant.name).role = spec::Theorem{};
    } else if (kind == DefinitionKind::definition && basis == spec::Basis::declined) {
      set_obstacle(name, spec::Obstacle::declined);
    } else if (is_native_reduction(workspace, constant)) {
      set_obstacle(name, spec::Obstacle::native);
    }
  }

  void add_value(const Workspace& workspace, const Definition& definition,
                 const spec::VSignature& constant, spec::VExpr value) {
    if (workspace.trail != nullptr) {
      workspace.trail->path = {"value"};
      workspace.trail->subterms = {definition.value};
    }
    if (definition.kind == DefinitionKind::definition) {
      theory.add(spec::VDef{constant, value}, height_of(definition.hints));
      if (definition.signature.name.is("eagerReduce"))
        std::get<spec::Unfolding>(theory.search().hints().edit(constant.name).role).is_eager = true;
    } else if (definition.kind == DefinitionKind::example) {
      theory.declarer().declare(spec::VExample{constant.uvars, constant.type, value});
    } else {
      theory.declarer().declare(spec::VOpaque{constant, value});
    }
  }

  // The options for work whose outcome is not reported.
  [[nodiscard]] SpecOptions quiet() const {
    SpecOptions result = options;
    result.explain = false;
    return result;
  }

  bool assume_declined(const Declaration& declaration) {
    session.tidy(Session::Caches::drop);
    return run(quiet(), declaration, Values::declined).verdict.accepted();
  }

  // The check of a recurrence ends the life of a derivation, so under `explain` it is put off.
  void settle() {
    if (const std::optional<Name> name = std::exchange(newest_definition, {}))
      adopt_arithmetic(*name);
  }

  void adopt_arithmetic(Name name) {
    const std::optional<spec::VArithmetic> arithmetic = arithmetic_named(session.workspace(), name);
    if (!arithmetic) return;
    SpecOptions limits{kRecurrenceSteps};
    limits.assume_conjectures = options.assume_conjectures;
    const auto passes = [&](const std::function<bool()>& test) {
      bool has_passed = false;
      session.run(limits, {}, [&](const Workspace&) {
        has_passed = test();
        return std::vector<spec::StepId>();
      });
      return has_passed;
    };
    if (passes([&] { return theory.recognise(*arithmetic); })) return;
    if (options.assume_primitives &&
        passes([&] { return theory.assume(session.licence(), *arithmetic); })) {
      assumed.push_back(name);
    } else {
      set_obstacle(name, spec::Obstacle::unrecognised);
    }
  }

  void set_obstacle(Name name, spec::Obstacle obstacle) {
    theory.search().hints().edit(symbols.of(name)).obstacle = obstacle;
  }

  std::optional<Name> failed_dependency(const Declaration& declaration) const {
    if (failures.size() == 0) return std::nullopt;
    const std::lock_guard lock(failures_mutex);
    return failures.needed_by(declaration);
  }

  void fail(const Declaration& declaration) {
    {
      const std::lock_guard lock(failures_mutex);
      failures.add(declaration, [&](Name name) { return theory.env().is_taken(symbols.of(name)); });
    }
    block(declaration, Fate::failed);
  }

  // The names that it states, and the recursor of each type.
  Accounts::Constants names_of(const Declaration& declaration) {
    if (is_example(declaration)) return {};
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr) return {symbols.of(name_of(declaration))};
    Accounts::Constants names;
    for (const InductiveType& type : block->types) {
      names.push_back(symbols.of(type.signature.name));
      names.push_back(symbols.derived(names.back(), spec::Derived::recursor, 0));
    }
    for (const Constructor& item : block->constructors)
      names.push_back(symbols.of(item.signature.name));
    if (!block->recursors) return names;
    for (const Recursor& item : *block->recursors) {
      const spec::Symbol name = symbols.of(item.signature.name);
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
    return names;
  }

  void block(const Declaration& declaration, Fate fate) {
    theory.search().follow_epoch();
    const Origin origin{
        fate, fate == Fate::declined ? std::make_shared<Declaration>(declaration) : nullptr};
    for (const spec::Symbol name : names_of(declaration)) {
      if (theory.env().is_taken(name)) continue;
      theory.declarer().declare(spec::VBlock{name});
      session.origins().set(name, origin);
    }
  }

  [[nodiscard]] bool has_last_entered() const {
    return last.verdict.accepted() || last.verdict.outcome() == Outcome::decline;
  }

  // A failure here is caught inside the run, so that what the search remembers is not undone.
  void inquire(std::uint64_t steps, const std::function<void(const Workspace&)>& query) {
    settle();
    last.steps.clear();
    SpecOptions limits = quiet();
    limits.max_steps = steps;
    limits.assume_conjectures = false;
    session.run(limits, {}, [&](const Workspace& workspace) {
      try {
        query(workspace);
      } catch (const Refusal&) {        // NOLINT(bugprone-empty-catch): the query has no answer
      } catch (const spec::Failure&) {  // NOLINT(bugprone-empty-catch)
      }
      return std::vector<spec::StepId>();
    });
  }

  std::optional<std::string> absurdity(const Signature& statement, std::uint64_t steps) {
    std::optional<std::string> reason;
    inquire(steps,
            [&](const Workspace& workspace) { reason = find_absurdity(workspace, statement); });
    return reason;
  }

  bool is_standard_axiom(Name name) {
    bool is_standard = false;
    inquire(kGlanceSteps,
            [&](const Workspace&) { is_standard = accounts.is_standard_axiom(symbols.of(name)); });
    return is_standard;
  }

  SpecOptions options;
  Session session;
  spec::Theory& theory = session.workspace().theory;
  Symbols& symbols = session.workspace().symbols;
  Accounts accounts{session.workspace()};
  Failures failures;
  std::vector<Name> assumed;
  std::size_t position = 0;
  std::vector<Saved> saved;
  Findings last;
  Values last_values = Values::check;
  std::optional<Name> newest_definition;
};

SpecChecker::SpecChecker(TermStore& terms, SpecOptions options)
    : state_(std::make_unique<State>(terms, options)) {}

SpecChecker::~SpecChecker() = default;

Verdict SpecChecker::add_decl(const Declaration& declaration) {
  return state_->add(declaration, Values::check);
}

Verdict SpecChecker::assume(const Declaration& declaration) {
  return state_->add(declaration, Values::trusted);
}

Verdict SpecChecker::verify(const Claim& claim) {
  state_->settle();
  state_->last = state_->session.run(
      state_->options, claim.context.level_params, [&](const Workspace& workspace) {
        const spec::Judgment derived = derive_claim(workspace, claim);
        workspace.theory.search().used(derived);
        return std::vector(workspace.trail == nullptr ? 0 : 1, derived.step());
      });
  return state_->last.verdict;
}

void SpecChecker::push() {
  State& state = *state_;
  state.settle();
  state.last = {};
  state.theory.env().push();
  state.saved.push_back({state.symbols.mark(), state.failures.size(), state.assumed.size(),
                         state.position, state.session.strings().state()});
}

void SpecChecker::pop() {
  State& state = *state_;
  state.theory.env().pop();
  state.theory.search().follow_epoch();
  const State::Saved saved = state.saved.back();
  state.saved.pop_back();
  state.symbols.rewind(saved.symbols);
  state.failures.truncate(saved.failures);
  state.assumed.resize(saved.assumed);
  state.position = saved.position;
  state.session.strings().restore(saved.strings);
  state.last = {};
  state.newest_definition.reset();
}

void SpecChecker::set_options(SpecOptions options) {
  state_->settle();
  state_->last = {};
  state_->session.tidy(Session::Caches::drop);
  state_->options = options;
}

const SpecOptions& SpecChecker::options() const {
  return state_->options;
}

std::optional<KnownGap> SpecChecker::known_gap() const {
  return state_->last.gap;
}

std::optional<Explanation> SpecChecker::explanation() const {
  return state_->last.explanation;
}

std::vector<Derivation> SpecChecker::derivation(std::uint32_t depth) const {
  const Findings& last = state_->last;
  return derivations_of(state_->session.workspace(), last.level_params, last.steps, depth);
}

// An example leaves no constant, so its entry is read off its terms.
std::optional<Entry> SpecChecker::entry(const Declaration& last) {
  State& state = *state_;
  if (!state.has_last_entered()) return std::nullopt;
  state.settle();
  if (!is_example(last)) {
    Accounts::Constants own = state.names_of(last);
    std::erase_if(own, [&](spec::Symbol name) { return !state.accounts.has(name); });
    return state.accounts.entry(own);
  }
  Entry entry{{}, state.accounts.names(state.accounts.mentioned_in(last))};
  if (!state.last.verdict.accepted()) {
    entry.own.push_back({Assumption::Kind::declined, name_of(last)});
  } else if (state.last_values == Values::trusted) {
    entry.own.push_back({Assumption::Kind::trusted, name_of(last)});
  } else if (state.options.assume_conjectures) {
    entry.own.push_back({Assumption::Kind::conjecture, name_of(last)});
  }
  return entry;
}

std::optional<Contradiction> SpecChecker::contradiction(const Declaration& last) {
  State& state = *state_;
  const auto* definition = std::get_if<Definition>(&last);
  if (definition == nullptr || definition->kind == DefinitionKind::axiom ||
      !state.has_last_entered())
    return std::nullopt;
  const bool is_derived = state.last.verdict.accepted();
  if (is_derived && leading_binders(definition->signature.type) > kMostGlancedBinders)
    return std::nullopt;
  const std::optional<std::string> reason =
      state.absurdity(definition->signature, is_derived ? kGlanceSteps : kAbsurditySteps);
  if (!reason) return std::nullopt;

  Contradiction result{*reason};
  const Account account = state.accounts.account(state.accounts.mentioned_in(last));
  for (const auto& [kind, name] : account.assumptions) {
    if (kind == Assumption::Kind::trusted || kind == Assumption::Kind::declined) {
      result.unchecked.push_back(to_string(name));
    } else if (kind == Assumption::Kind::primitive ||
               (kind == Assumption::Kind::axiom && !state.is_standard_axiom(name))) {
      return std::nullopt;
    }
  }
  return result;
}

std::optional<Account> SpecChecker::account(Name constant) {
  state_->settle();
  const spec::Symbol name = state_->symbols.of(constant);
  if (!state_->accounts.has(name)) return std::nullopt;
  return state_->accounts.account({name});
}

std::vector<Name> SpecChecker::path(Name from, Name to) {
  state_->settle();
  return state_->accounts.path(state_->symbols.of(from), state_->symbols.of(to));
}

bool SpecChecker::is_standard_axiom(Name name) {
  return state_->is_standard_axiom(name);
}

bool SpecChecker::is_recognised(Name name) {
  State& state = *state_;
  state.settle();
  const auto* unfolding =
      state.theory.search().hints().find<spec::Unfolding>(state.symbols.of(name));
  return unfolding != nullptr && unfolding->operation &&
         std::ranges::count(state.assumed, name) == 0;
}

std::optional<std::string> SpecChecker::absurdity(const Signature& statement) {
  return state_->absurdity(statement, kAbsurditySteps);
}

std::vector<Name> SpecChecker::assumed_primitives() const {
  return state_->assumed;
}

std::uint64_t SpecChecker::steps() const {
  return state_->session.steps();
}

std::vector<Counter> SpecChecker::counters() const {
  return rule_counters(state_->theory.rules());
}

}  // namespace leantwin::translate
