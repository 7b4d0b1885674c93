#include "translate/report.h"

#include <array>
#include <unordered_set>

#include "translate/notation.h"

namespace leantwin::translate {
namespace {

struct FailureText {
  spec::FailureKind kind;
  Reason reason;
  std::string_view message;
};

#define LEANTWIN_FAILURE(name, message)            \
  FailureText {                                    \
    spec::FailureKind::name, Reason::name, message \
  }
constexpr std::array kFailureTexts{
    LEANTWIN_FAILURE(duplicate_name, "the name is taken"),
    LEANTWIN_FAILURE(undeclared_level, "a level parameter is not declared"),
    LEANTWIN_FAILURE(loose_variable, "an index has no binder"),
    LEANTWIN_FAILURE(unknown_constant, "there is no such constant"),
    LEANTWIN_FAILURE(level_count, "a constant has the wrong number of levels"),
    LEANTWIN_FAILURE(not_a_type, "a term that must be a type is not one"),
    LEANTWIN_FAILURE(not_a_function, "a term that is applied is not a function"),
    LEANTWIN_FAILURE(argument_mismatch, "an argument does not have the type that is expected"),
    LEANTWIN_FAILURE(let_mismatch, "the value of a let does not have its stated type"),
    LEANTWIN_FAILURE(value_mismatch, "the value does not have the stated type"),
    LEANTWIN_FAILURE(bad_literal, "what a literal stands for is missing or ill typed"),
    LEANTWIN_FAILURE(bad_projection,
                     "the subject is not of this structure, or it has no such projection"),
    LEANTWIN_FAILURE(projection_from_prop,
                     "a projection takes data out of a proof, or depends on one that would"),
    LEANTWIN_FAILURE(bad_block, "it differs from its block in its parameters or its sort"),
    LEANTWIN_FAILURE(bad_inductive_type,
                     "its type is not the parameters, then indices, then a sort"),
    LEANTWIN_FAILURE(constructor_params, "it does not begin with the parameters of its block"),
    LEANTWIN_FAILURE(constructor_result,
                     "its result is not its type at the parameters, or has the block in an index"),
    LEANTWIN_FAILURE(field_universe, "a field lies in a larger universe than the type"),
    LEANTWIN_FAILURE(non_positive, "the block occurs to the left of an arrow in a field"),
    LEANTWIN_FAILURE(invalid_occurrence,
                     "the block occurs in a field in a way that is not allowed"),
    LEANTWIN_FAILURE(
        bad_quotient,
        "it is not the constant of the quotient package, or comes before one that it needs"),
    LEANTWIN_FAILURE(step_budget, "the spec ran out of steps"),
    LEANTWIN_FAILURE(depth_limit, "the spec reached its depth limit"),
    LEANTWIN_FAILURE(memory_limit, "the spec reached its memory limit"),
    LEANTWIN_FAILURE(numeral_limit, "a numeral is too large for the spec"),
    LEANTWIN_FAILURE(no_derivation, "the spec could not type again a term known to be well typed"),
};
#undef LEANTWIN_FAILURE

// In the order of spec::Rule.
constexpr std::array<std::string_view, spec::kRuleCount> kRuleNames{
    "t-bvar",
    "t-symm",
    "t-trans",
    "t-sort",
    "t-const",
    "t-lam",
    "t-all",
    "t-app",
    "t-conv",
    "t-beta",
    "t-eta",
    "t-proof-irrel",
    "t-extra",
    "t-extra (numeral)",
    "t-extra (arithmetic)",
    "weakN",
    "instL",
    "t-app*",
    "t-beta*",
    "instN*",
    "instN",
    "instDF",
    "defeqDF_l",
    "sort_inv",
    "subject-reduction",
};

class DerivationWriter {
 public:
  DerivationWriter(const Workspace& workspace, std::span<const Name> level_params)
      : terms_(workspace.theory.terms()),
        trace_(workspace.theory.rules().trace()),
        notation_(workspace, level_params) {}

  Derivation tree(spec::StepId id, std::uint32_t depth) {
    const spec::Step& step = trace_.at(spec::raw(id));
    Derivation result{std::string(kRuleNames.at(spec::raw(step.rule))), text(step.conclusion)};
    result.truncated = !step.premises.empty() && (depth == 0 || ++expanded_ > kMostExpanded);
    if (result.truncated) return result;
    for (const spec::StepId premise : step.premises)
      result.premises.push_back(tree(premise, depth - 1));
    return result;
  }

 private:
  // A derivation is a DAG, and its tree may be vast.
  static constexpr std::size_t kMostExpanded = 20'000;
  static constexpr std::size_t kTermSize = 160;
  static constexpr std::size_t kEntrySize = 40;
  static constexpr std::uint32_t kMostEntries = 4;

  std::string text(const spec::Judgment& judgment) {
    const spec::VTypes types = judgment.context().types();
    const std::vector<Exhibit> entries = notation_.context(types, kMostEntries, kEntrySize);
    std::string result = terms_.size(types) > kMostEntries ? "⋯, " : "";
    for (std::size_t i = 0; i < entries.size(); ++i)
      result += entries[i].label + " : " + entries[i].text + (i + 1 < entries.size() ? ", " : " ");
    result += "⊢ " + notation_.term(types, judgment.lhs(), kTermSize);
    if (!judgment.is_typing()) result += " ≡ " + notation_.term(types, judgment.rhs(), kTermSize);
    return result + " : " + notation_.term(types, judgment.type(), kTermSize);
  }

  const spec::Terms& terms_;
  const std::vector<spec::Step>& trace_;
  Notation notation_;
  std::size_t expanded_ = 0;
};

}  // namespace

Refusal refusal_for(const Workspace& workspace, const spec::Failure& failure) {
  const FailureText& text = *std::ranges::find(kFailureTexts, failure.kind, &FailureText::kind);
  std::string message(text.message);
  if (failure.constant != spec::Symbol::none)
    message = workspace.symbols.text(failure.constant) + ": " + message;
  return {text.reason, std::move(message), failure};
}

Verdict verdict_for(const Workspace& workspace, std::span<const Name> level_params,
                    const Refusal& refusal) {
  Verdict verdict{refusal.reason, refusal.message};
  Notation notation(workspace, level_params);
  const spec::Failure& detail = refusal.detail;
  for (const auto& [label, term] :
       {std::pair{"term", detail.subject}, {"expected", detail.expected}, {"found", detail.found}})
    if (term != spec::VExpr::none)
      verdict.exhibits.push_back({label, notation.term(detail.context, term)});
  return verdict;
}

Explanation explanation_for(const Workspace& workspace, std::span<const Name> level_params,
                            const Refusal& refusal) {
  constexpr std::uint32_t kMostContext = 200;
  const Trail& trail = *workspace.trail;
  const spec::Failure& detail = refusal.detail;
  Notation notation(workspace, level_params);
  const spec::Terms& terms = workspace.theory.terms();
  const bool has_rule = !detail.rule.empty();
  Explanation result{has_rule ? std::string(detail.rule) : "declaration",
                     has_rule ? std::string(detail.premise) : refusal.message, trail.path};
  if (trail.path.empty() && detail.constant != spec::Symbol::none)
    result.path.push_back(workspace.symbols.text(detail.constant));
  const bool is_in_source = !trail.subterms.empty() && refusal.reason != Reason::not_a_function;
  result.subterm = is_in_source ? to_string(trail.subterms.back(), trail.binders)
                                : notation.term(detail.context, detail.subject);
  const spec::Difference pair =
      detail.difference.expected != spec::VExpr::none
          ? detail.difference
          : spec::Difference{detail.context, detail.expected, detail.found};
  // The two terms may lie under binders of their own, or need only a part of the subterm's context.
  const bool is_deeper = terms.size(pair.context) > terms.size(detail.context);
  const spec::VTypes context = is_deeper || trail.path.empty() ? pair.context : trail.context;
  result.context = notation.context(context, kMostContext);
  result.expected = notation.term(pair.context, pair.expected);
  result.found = notation.term(pair.context, pair.found);
  return result;
}

std::vector<Derivation> derivations_of(const Workspace& workspace,
                                       std::span<const Name> level_params,
                                       std::span<const spec::StepId> steps, std::uint32_t depth) {
  constexpr std::uint32_t kMostDepth = 500;
  DerivationWriter writer(workspace, level_params);
  std::unordered_set<spec::StepId> seen;
  std::vector<Derivation> trees;
  for (const spec::StepId step : steps)
    if (seen.insert(step).second) trees.push_back(writer.tree(step, std::min(depth, kMostDepth)));
  return trees;
}

// The search has no use for the lemmas that follow `instance`.
std::vector<Counter> rule_counters(const spec::Rules& rules) {
  std::vector<Counter> counters;
  for (std::uint8_t i = 0; i < spec::kRuleCount; ++i) {
    const spec::Rule rule{i};
    if (rule <= spec::Rule::instance || rules.fired(rule) > 0)
      counters.push_back({kRuleNames.at(i), rules.fired(rule)});
  }
  return counters;
}

}  // namespace leantwin::translate
