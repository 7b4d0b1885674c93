#include "translate/session.h"

#include <algorithm>

#include "kernel/term/dependencies.h"
#include "kernel/term/stack.h"
#include "translate/doubts.h"
#include "translate/expressions.h"
#include "translate/report.h"

namespace leantwin::translate {
namespace {

// What the spec may use between two Budget::Frames, sanitizers included.
constexpr std::size_t kStackPerLevel = 8192;
// Nearly all work fits in this, which fits in a thread's own stack.
constexpr std::uint32_t kUsualDepth = 700;
// Derivations are reused from one declaration to the next until they take this much.
constexpr std::size_t kWarmBytes = std::size_t{64} << 20U;

}  // namespace

// A remembered result would not leave its notes again.
void Session::tidy(Caches caches) {
  if (caches == Caches::drop || theory_.search().notes() != spec::Notes{} ||
      theory_.env().budget().held_bytes() > kWarmBytes)
    theory_.env().collect();
  theory_.search().notes() = {};
}

Findings Session::run(const SpecOptions& options, std::span<const Name> level_params,
                      const Work& work) {
  tidy(options.explain ? Caches::drop : Caches::keep);
  Findings findings;
  std::optional<Refusal> refusal =
      attempt(options, std::min(options.max_depth, kUsualDepth), work, findings);
  if (refusal && refusal->reason == Reason::depth_limit && options.max_depth > kUsualDepth)
    refusal = attempt(options, options.max_depth, work, findings);

  // Reporting reads numerals, which counts as work.
  theory_.env().budget().restart({UINT64_MAX});
  if (refusal) {
    const Refusal final = qualified(workspace_, on_blocked_name(*std::move(refusal)));
    findings.verdict = verdict_for(workspace_, level_params, final);
    if (options.explain && findings.verdict.outcome() == Outcome::reject)
      findings.explanation = explanation_for(workspace_, level_params, final);
  }
  findings.gap = gap_behind(theory_.search().notes(), findings.verdict.reason);
  if (options.explain) findings.level_params.assign(level_params.begin(), level_params.end());
  return findings;
}

std::optional<Refusal> Session::attempt(const SpecOptions& options, std::uint32_t depth,
                                        const Work& work, Findings& findings) {
  theory_.env().budget().restart(
      {options.max_steps, depth, options.max_numeral_bytes, options.max_memory_bytes});
  theory_.rules().assume_conjectures(options.assume_conjectures);
  theory_.rules().record(options.explain);
  trail_ = {};
  workspace_.trail = options.explain ? &trail_ : nullptr;
  const auto guarded = [&]() -> std::optional<Refusal> {
    try {
      spec::VEnv::Transaction transaction(theory_.env());
      findings.steps = work(workspace_);
      transaction.commit();
      return std::nullopt;
    } catch (Refusal& refusal) {
      return std::move(refusal);
    } catch (const spec::Failure& failure) {
      return refusal_for(workspace_, failure);
    }
  };
  try {
    return with_stack(kStackMargin + depth * kStackPerLevel, guarded);
  } catch (const std::bad_alloc&) {
    return refusal_for(workspace_, {spec::Fault::memory_limit});
  }
}

bool Session::is_blocked_as(spec::Symbol name, Origin::Kind kind) const {
  const spec::VEnv& env = workspace_.theory.env();
  return env.is_taken(name) && env.find(name) == nullptr &&
         origins_.at(spec::raw(name)).kind == kind;
}

std::optional<Refusal> Session::decline_for(spec::Symbol name) {
  const std::optional<Name> spelling = symbols_.name(name);
  const std::optional<Name> owner = spelling ? nested_recursor_owner(*spelling) : std::nullopt;
  if (owner && !theory_.env().is_taken(name)) name = symbols_.of(*owner);
  if (!is_blocked_as(name, Origin::Kind::declined)) return std::nullopt;
  return Refusal{Reason::stuck_on_declined, "the type of " + symbols_.text(name) + " was declined"};
}

// To the spec a blocked name is no constant. The verdict says why it was blocked.
Refusal Session::on_blocked_name(Refusal refusal) {
  const spec::Symbol name = refusal.detail.constant;
  if (refusal.reason == Reason::unknown_constant && is_blocked_as(name, Origin::Kind::not_safe))
    return {Reason::unsafe_use, symbols_.text(name) + " is unsafe or partial", refusal.detail};
  // A fault inside a stated record is reported as the record's, so it is the detail that tells.
  const spec::Fault fault = refusal.detail.fault;
  if (fault == spec::Fault::unknown_constant || fault == spec::Fault::bad_literal)
    return decline_for(name).value_or(refusal);
  if (refusal.reason != Reason::bad_quotient) return refusal;
  for (const std::string_view needed : {"Eq", "Quot", "Quot.mk"})
    if (std::optional<Refusal> decline = decline_for(symbols_.spelled(needed))) return *decline;
  return refusal;
}

void Session::set_origin(spec::Symbol symbol, Origin origin) {
  origins_.resize(std::max(origins_.size(), spec::raw(symbol) + std::size_t{1}));
  origins_[spec::raw(symbol)] = std::move(origin);
}

// The proof may have been assumed, and may be wrong. That says nothing of what unfolds it.
spec::VExpr Session::proof_of(spec::Symbol theorem) {
  const Origin& origin = origins_.at(spec::raw(theorem));
  Workspace untraced = workspace_;
  untraced.trail = nullptr;
  try {
    return Translator(untraced, origin.level_params).term("value", origin.proof);
  } catch (const Refusal&) {
    throw spec::Failure{spec::Fault::no_derivation, {}, {}, theorem};
  } catch (spec::Failure& failure) {
    if (!gives_up(failure.fault)) failure.fault = spec::Fault::no_derivation;
    throw;
  }
}

}  // namespace leantwin::translate
