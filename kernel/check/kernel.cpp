#include "kernel/check/kernel.h"

#include "kernel/check/admission.h"
#include "kernel/check/definition.h"
#include "kernel/check/inductive/inductive.h"
#include "kernel/check/names.h"
#include "kernel/check/quote.h"
#include "kernel/check/scope.h"
#include "kernel/check/verdicts.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/stated_fields.h"

namespace leantwin::kernel {
namespace {

// Each claim is read back whole, which is quadratic in the depth of a term.
constexpr std::size_t kMaxClaimBytes = std::size_t{64} << 20U;

// Gives the machine's answers to Options::on_claim, as terms.
class ClaimReporter {
 public:
  ClaimReporter(Machine& machine, const std::vector<Name>& level_params)
      : machine_(machine), level_params_(level_params) {
    if (!machine.options().on_claim) return;
    machine.observe([this](auto... answer) { report(answer...); });
  }
  ~ClaimReporter() { machine_.observe(nullptr); }
  ClaimReporter(const ClaimReporter&) = delete;
  ClaimReporter& operator=(const ClaimReporter&) = delete;

 private:
  void report(Claim::Kind kind, Value subject, Value answer) {
    // Reading a value back may infer types, and those answers are not the declaration's.
    if (is_quoting_ || (subject == answer && kind != Claim::Kind::infer)) return;
    if (machine_.environment().terms().bytes() - bytes_before_ > kMaxClaimBytes) return;
    is_quoting_ = true;
    machine_.budget().aside([&] {
      Quoter quoter(machine_, level_params_, Quoter::Lets::name);
      Claim claim{kind, {level_params_}, quoter.term(subject), quoter.term(answer)};
      claim.context.entries = quoter.take_entries();
      machine_.options().on_claim(claim);
    });
    is_quoting_ = false;
  }

  Machine& machine_;
  const std::vector<Name>& level_params_;
  std::size_t bytes_before_ = machine_.environment().terms().bytes();
  bool is_quoting_ = false;
};

}  // namespace

struct Kernel::State {
  State(TermStore& terms, Options given)
      : options(std::move(given)),
        environment(terms),
        machine(environment, options),
        admission(environment, machine),
        failures(terms) {}

  Verdict add(const Declaration& declaration, Trust trust) {
    const ConstantId first = environment.end();
    Verdict verdict;
    if (const std::optional<Name> failed = failures.needed_by(declaration)) {
      verdict = skipped_for(*failed);
      admission.note_literals(declaration);
      admission.block(declaration);
    } else {
      Admitted admitted = admission.admit(declaration, trust);
      verdict = admitted.obligation ? check(std::get<Definition>(declaration), *admitted.obligation)
                                    : std::move(admitted.verdict);
    }
    if (spoils_dependants(verdict)) {
      machine.reset();
      environment.truncate(first);
      failures.add(declaration, [&](Name name) { return environment.contains(name); });
      admission.block(declaration);
    }
    return verdict;
  }

  Verdict check(const Definition& definition, Obligation obligation) {
    if (definition.safety != Safety::safe) {
      const std::optional<Visibility> visibility = admission.mutual_visibility(definition);
      if (!visibility) return {Reason::unsupported, "the rest of its mutual block comes later"};
      obligation.visibility = *visibility;
    }
    const std::vector<Name>& level_params = definition.signature.level_params;
    return verdict_of(machine, level_params, nullptr, [&] {
      const ClaimReporter reporter(machine, level_params);
      discharge(machine, definition, obligation);
    });
  }

  template <class Body>
  auto query(const LocalContext& context, std::initializer_list<Expr> terms, Body body) {
    decltype(body(std::declval<Scope&>())) result{};
    Verdict verdict = verdict_of(machine, context.level_params, nullptr, [&] {
      machine.begin({environment.end(), options.check_unsafe ? Safety::unsafe : Safety::safe});
      check_level_params(context.level_params);
      const auto take = [&](Expr term) {
        if (!term || !term.is_closed()) fail(Reason::loose_variable, "a variable has no binder");
        if (is_string_head_open(environment)) settle_string_head(environment, std::array{term});
      };
      std::for_each(terms.begin(), terms.end(), take);
      Scope scope(machine, context.level_params);
      for (const LocalEntry& entry : context.entries) {
        take(entry.type);
        if (entry.value) take(entry.value);
        scope.declare(entry);
      }
      result = body(scope);
    });
    if (!verdict.accepted()) throw QueryError(std::move(verdict));
    if (!context.entries.empty()) machine.reset();
    return result;
  }

  Expr transform(Expr term, const LocalContext& context, Value (Machine::*operation)(Value)) {
    return query(context, {term},
                 [&](Scope& scope) { return scope.quote((machine.*operation)(scope.eval(term))); });
  }

  struct Checkpoint {
    ConstantId constants;
    std::size_t failures;
    Known string_head;
  };

  Options options;
  Environment environment;
  Machine machine;
  Admission admission;
  Failures failures;
  std::vector<Checkpoint> checkpoints;
};

Kernel::Kernel(TermStore& terms, Options options)
    : state_(std::make_unique<State>(terms, std::move(options))) {}
Kernel::~Kernel() = default;

Verdict Kernel::add_decl(const Declaration& declaration) {
  return state_->add(declaration, Trust::check);
}

Verdict Kernel::assume(const Declaration& declaration) {
  return state_->add(declaration, Trust::assume);
}

Expr Kernel::infer(Expr term, const LocalContext& context) {
  return state_->transform(term, context, &Machine::infer<Mode::check>);
}

Expr Kernel::infer_unchecked(Expr term, const LocalContext& context) {
  return state_->transform(term, context, &Machine::infer<Mode::trust>);
}

Expr Kernel::whnf(Expr term, const LocalContext& context) {
  return state_->transform(term, context, &Machine::whnf);
}

Expr Kernel::whnf_core(Expr term, const LocalContext& context) {
  return state_->transform(term, context, &Machine::whnf_core);
}

bool Kernel::is_def_eq(Expr left, Expr right, const LocalContext& context) {
  return state_->query(context, {left, right},
                       [&](Scope& scope) { return scope.equal(left, right); });
}

InductiveBlock Kernel::complete(const InductiveBlock& block) {
  Machine& machine = state_->machine;
  Environment& environment = state_->environment;
  const ConstantId first = environment.end();
  InductiveBlock result;
  state_->admission.note_literals(block);
  try {
    machine.begin({first, Safety::unsafe});
    result = complete_inductive(machine, environment, block);
  } catch (const Failure&) {
    result = with_all_fields(block);
  }
  machine.reset();
  environment.truncate(first);
  return result;
}

void Kernel::push() {
  state_->checkpoints.push_back(
      {state_->environment.end(), state_->failures.size(), state_->environment.string_head()});
}

void Kernel::pop() {
  if (state_->checkpoints.empty()) throw std::logic_error("Kernel::pop without a push");
  state_->machine.reset();
  state_->environment.truncate(state_->checkpoints.back().constants);
  state_->failures.truncate(state_->checkpoints.back().failures);
  state_->environment.set_string_head(state_->checkpoints.back().string_head);
  state_->checkpoints.pop_back();
}

void Kernel::set_options(Options options) {
  state_->options = std::move(options);
  state_->machine.reset();
}

const Options& Kernel::options() const {
  return state_->options;
}

std::vector<Name> Kernel::assumed_primitives() const {
  return state_->admission.assumed_primitives();
}

std::uint64_t Kernel::steps() const {
  return state_->machine.budget().total_steps();
}

std::vector<Counter> Kernel::counters() const {
  std::vector<Counter> counters;
  for (std::size_t i = 0; i < kEventNames.size(); ++i) {
    counters.push_back({kEventNames[i], state_->machine.events()[i]});
  }
  return counters;
}

}  // namespace leantwin::kernel
