// The order of the checks on a declaration, and what becomes of its names when it is not accepted.
#include "translate/spec_checker.h"

#include <mutex>

#include "kernel/term/dependencies.h"
#include "translate/blocks.h"
#include "translate/builtins.h"
#include "translate/claims.h"
#include "translate/expressions.h"
#include "translate/report.h"
#include "translate/session.h"

namespace leantwin::translate {
namespace {

enum class Values : bool { assume, check };

// Enough for Lean's definitions several times over. It does not follow the options, so that a small
// budget does not lose the arithmetic.
constexpr std::uint64_t kRecurrenceSteps = 20'000'000;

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
  };

  State(TermStore& terms, SpecOptions initial)
      : options(initial), session(terms), failures(terms) {}

  Verdict add(const Declaration& declaration, Values values) {
    settle();
    if (position++ % kBatch == 0) session.tidy(Session::Caches::drop);
    last = {};
    if (!is_safe(declaration)) {
      block(declaration, Origin::Kind::not_safe);
      return {Reason::not_safe, "it is unsafe or partial"};
    }
    if (const std::optional<Name> failed = failed_dependency(declaration)) {
      fail(declaration);
      return {Reason::depends_on_failure, "it depends on " + to_string(*failed)};
    }
    last = run(options, declaration, values);
    const auto* definition = std::get_if<Definition>(&declaration);
    if (last.verdict.outcome() == Outcome::reject) {
      if (!options.explain && saved.empty()) name_variables(declaration, values);
      fail(declaration);
    } else if (last.verdict.outcome() == Outcome::decline) {
      if (definition == nullptr || !assume_declined(*definition))
        block(declaration, Origin::Kind::declined);
    } else if (definition != nullptr && definition->kind == DefinitionKind::definition) {
      newest_definition = definition->signature.name;
      if (!options.explain) settle();
    }
    return last.verdict;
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
      for (const InductiveType& type : block->types) adopt_numerals(workspace, type.signature.name);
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
    const Findings again =
        session.run(explaining, level_params_of(declaration),
                    [&](const Workspace& workspace) -> std::vector<spec::StepId> {
                      declare(workspace, declaration, values);
                      throw spec::Failure{spec::Fault::no_derivation};  // so that nothing can enter
                    });
    if (again.verdict.reason == last.verdict.reason) last.verdict = again.verdict;
  }

  void check_name(Name name) {
    if (theory.env().is_taken(symbols.of(name)))
      throw spec::Failure{spec::Fault::duplicate_name, "declaration", "c ∉ E", symbols.of(name)};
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
    const spec::VAxiom constant{symbols.of(name), spec::count(level_params), type};
    if (kind == DefinitionKind::axiom ||
        (values == Values::assume && kind != DefinitionKind::definition)) {
      if (kind != DefinitionKind::example) theory.declarer().declare(constant);
    } else {
      add_value(workspace, definition, constant, translator.term("value", definition.value));
    }
    if (kind == DefinitionKind::theorem) {
      theory.search().hints().edit(constant.name).role = spec::Theorem{};
      session.set_origin(constant.name, {Origin::Kind::theorem, definition.value, level_params});
    } else if (kind != DefinitionKind::example && is_native_reduction(name)) {
      theory.search().hints().edit(constant.name).obstacle = spec::Obstacle::native;
    }
  }

  void add_value(const Workspace& workspace, const Definition& definition,
                 const spec::VAxiom& constant, spec::VExpr value) {
    if (workspace.trail != nullptr) {
      workspace.trail->path = {"value"};
      workspace.trail->subterms = {definition.value};
    }
    if (definition.kind == DefinitionKind::definition) {
      theory.add(spec::VDef{constant, value}, height_of(definition.hints));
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

  bool assume_declined(Definition definition) {
    const bool loses_value = definition.kind == DefinitionKind::definition;
    if (loses_value) definition.kind = DefinitionKind::axiom;
    session.tidy(Session::Caches::drop);
    if (!run(quiet(), definition, Values::assume).verdict.accepted()) return false;
    if (loses_value) set_obstacle(definition.signature.name, spec::Obstacle::declined);
    return true;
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
    const auto passes = [&](bool (spec::Theory::*test)(spec::VArithmetic)) {
      bool has_passed = false;
      session.run(limits, {}, [&](const Workspace&) {
        has_passed = (theory.*test)(*arithmetic);
        return std::vector<spec::StepId>();
      });
      return has_passed;
    };
    if (passes(&spec::Theory::recognise)) return;
    if (options.assume_primitives && passes(&spec::Theory::assume)) {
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
    block(declaration, Origin::Kind::failed);
  }

  void block(const Declaration& declaration, Origin::Kind why) {
    theory.search().follow_epoch();
    const auto take = [&](spec::Symbol symbol) {
      if (theory.env().is_taken(symbol)) return;
      theory.declarer().declare(spec::VBlock{symbol});
      session.set_origin(symbol, {why});
    };
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr) {
      const auto* definition = std::get_if<Definition>(&declaration);
      if (definition == nullptr || definition->kind != DefinitionKind::example)
        take(symbols.of(name_of(declaration)));
      return;
    }
    for (const InductiveType& type : block->types) {
      take(symbols.of(type.signature.name));
      take(symbols.derived(symbols.of(type.signature.name), spec::Derived::recursor, 0));
    }
    for (const Constructor& item : block->constructors) take(symbols.of(item.signature.name));
    if (!block->recursors) return;
    for (const Recursor& item : *block->recursors) take(symbols.of(item.signature.name));
  }

  SpecOptions options;
  Session session;
  spec::Theory& theory = session.workspace().theory;
  Symbols& symbols = session.workspace().symbols;
  Failures failures;
  std::vector<Name> assumed;
  std::size_t position = 0;
  std::vector<Saved> saved;
  Findings last;
  std::optional<Name> newest_definition;
};

SpecChecker::SpecChecker(TermStore& terms, SpecOptions options)
    : state_(std::make_unique<State>(terms, options)) {}

SpecChecker::~SpecChecker() = default;

Verdict SpecChecker::add_decl(const Declaration& declaration) {
  return state_->add(declaration, Values::check);
}

Verdict SpecChecker::assume(const Declaration& declaration) {
  return state_->add(declaration, Values::assume);
}

Verdict SpecChecker::verify(const Claim& claim) {
  state_->settle();
  state_->last = state_->session.run(
      state_->options, claim.context.level_params, [&](const Workspace& workspace) {
        const spec::StepId step = derive_claim(workspace, claim).step();
        return workspace.trail == nullptr ? std::vector<spec::StepId>() : std::vector{step};
      });
  return state_->last.verdict;
}

void SpecChecker::push() {
  State& state = *state_;
  state.settle();
  state.last = {};
  state.theory.env().push();
  state.saved.push_back(
      {state.symbols.mark(), state.failures.size(), state.assumed.size(), state.position});
}

void SpecChecker::pop() {
  State& state = *state_;
  state.theory.env().pop();
  state.theory.search().follow_epoch();
  state.theory.search().notes() = {};
  const State::Saved saved = state.saved.back();
  state.saved.pop_back();
  state.symbols.rewind(saved.symbols);
  state.failures.truncate(saved.failures);
  state.assumed.resize(saved.assumed);
  state.position = saved.position;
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

std::vector<Name> SpecChecker::assumed_primitives() const {
  return state_->assumed;
}

std::vector<Counter> SpecChecker::counters() const {
  return rule_counters(state_->theory.rules());
}

}  // namespace leantwin::translate
